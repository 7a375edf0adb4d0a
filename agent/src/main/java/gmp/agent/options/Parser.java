package gmp.agent.options;

import gmp.agent.options.Option.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the options of one source, and gives each a value of its kind. */
final class Parser {
  /** The value of a file or directory that is turned off, which overrides like any other. */
  private static final Object NO_PATH = new Object();

  /** An EnumMap would reflect on the enum, which is slow this early. */
  final Map<Option, Object> values = new HashMap<>();

  /** Where each option was given, for an error that is found later. */
  final Map<Option, String> origins = new HashMap<>();

  /** The values of each group's options, by its name in lower case. */
  final Map<String, Parser> groups = new LinkedHashMap<>();

  /** For one of those, the name as it was first spelled. */
  String groupName = "";

  private @Nullable Option previous;

  static Parser ofDefaults() throws OptionException {
    Parser parser = new Parser();
    for (Option option : Option.values()) {
      if (option.fallback != null && !option.isOfGroup()) {
        parser.set(option, option.fallback);
      }
    }
    return parser;
  }

  /**
   * Reads options that are separated by commas.
   *
   * @param origin begins each error, unless it is empty
   */
  static Parser ofList(String list, String origin) throws OptionException {
    Parser parser = new Parser();
    String text = Text.unquote(list);
    for (int start = 0; start < text.length(); ) {
      int end = endOfItem(text, start);
      parser.read(Text.unquote(text.substring(start, end)), origin);
      start = end + 1;
    }
    return parser;
  }

  /** Takes the other source's values in place of its own. */
  void overrideWith(Parser other) {
    values.putAll(other.values);
    origins.putAll(other.origins);
    for (Parser group : other.groups.values()) {
      groupNamed(group.groupName).overrideWith(group);
    }
  }

  private Parser groupNamed(String name) {
    Parser group = groups.get(Text.lowerCase(name));
    if (group == null) {
      group = new Parser();
      group.groupName = name;
      groups.put(Text.lowerCase(name), group);
    }
    return group;
  }

  /** The next comma, unless it lies in a quoted value. */
  private static int endOfItem(String text, int start) {
    boolean valueStartsHere = false;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ',') {
        return i;
      }
      if (valueStartsHere) {
        i = Math.max(i, Text.closingQuote(text, i));
      }
      valueStartsHere = c == '=' || (valueStartsHere && Text.isBlank(c));
    }
    return text.length();
  }

  /** Reads {@code KEY=VALUE}, or a key alone. */
  void read(String item, String origin) throws OptionException {
    if (item.isEmpty()) {
      return;
    }
    try {
      previous = readItem(item);
      origins.put(previous, origin);
    } catch (OptionException e) {
      throw e.from(origin);
    }
  }

  /** The option that a key stands for, however it is spelled. */
  static @Nullable Option optionOf(String key) {
    int dashes = key.startsWith("--") ? 2 : key.startsWith("-") ? 1 : 0;
    String word = Text.lowerCase(key.substring(dashes));
    int lastDot = word.lastIndexOf('.');
    boolean ofGroup = word.startsWith("group.") && lastDot > word.indexOf('.');
    return Option.named(ofGroup ? Option.OF_GROUP + word.substring(lastDot + 1) : word);
  }

  private static String groupNameIn(String key) {
    return key.substring(key.indexOf('.') + 1, key.lastIndexOf('.'));
  }

  private void setForGroup(String key, Option option, String value) throws OptionException {
    String name = groupNameIn(key);
    boolean plain = !name.isEmpty();
    for (int i = 0; i < name.length(); i++) {
      plain &= Character.isLetterOrDigit(name.charAt(i)) || "-_.".indexOf(name.charAt(i)) >= 0;
    }
    if (!plain) {
      throw new OptionException(
          "bad group name " + Text.quote(name) + ": expected letters, digits, '-', '_' and '.'");
    }
    try {
      groupNamed(name).set(option, value);
    } catch (OptionException e) {
      throw e.inGroup(name);
    }
  }

  private Option readItem(String item) throws OptionException {
    int equals = item.indexOf('=');
    String key = Text.unquote(equals < 0 ? item : item.substring(0, equals));
    Option option = optionOf(key);
    if (option == null) {
      throw Help.unknown(key, item, previous);
    }
    String bare = option.kind == Kind.SWITCH ? "on" : "";
    String value = equals < 0 ? bare : Text.unquote(item.substring(equals + 1));
    if (equals < 0 && value.isEmpty()) {
      OptionException missing = Values.rejected(option, value);
      throw option.isOfGroup() ? missing.inGroup(groupNameIn(key)) : missing;
    }
    if (option.isOfGroup()) {
      setForGroup(key, option, value);
    } else {
      set(option, value);
    }
    return option;
  }

  private void set(Option option, String value) throws OptionException {
    Kind kind = option.kind;
    if (kind == Kind.SWITCH) {
      values.put(option, Values.parseSwitch(option, value));
    } else if (kind == Kind.KEYWORD) {
      values.put(option, Values.parseKeyword(option, value));
    } else if (kind == Kind.COUNT) {
      values.put(option, Values.parseCount(option, value));
    } else if (kind == Kind.CPUS) {
      values.put(option, Values.parseCpus(option, value));
    } else if (kind == Kind.DURATION || kind == Kind.PERIOD) {
      values.put(option, Values.parseDuration(option, value));
    } else if (kind == Kind.FILE || kind == Kind.DIRECTORY) {
      setPath(option, value);
    } else if (kind == Kind.METHOD_GLOBS) {
      addMethodGlobs(option, value);
    } else {
      addGlobs(option, value);
    }
  }

  private void setPath(Option option, String value) throws OptionException {
    if (Values.isOff(value)) {
      values.put(option, NO_PATH);
    } else if (value.isEmpty() || Values.switchOrNull(value) != null || swallowsOption(value)) {
      throw Values.rejected(option, value); // Nobody who types stats=on wants a file named on.
    } else {
      values.put(option, OutputPaths.resolve(value));
    }
  }

  private void addGlobs(Option option, String value) throws OptionException {
    boolean classes = option.kind == Kind.CLASS_GLOBS;
    // A semicolon is in no class name, so such a glob would silently match nothing.
    if (swallowsOption(value) || (classes && (value.contains(";") || value.contains(",")))) {
      throw Values.rejected(option, value);
    }
    Globs earlier = (Globs) values.getOrDefault(option, Globs.NONE);
    values.put(option, earlier.plus(classes ? value.replace('/', '.') : value));
  }

  private void addMethodGlobs(Option option, String value) throws OptionException {
    if (swallowsOption(value)) {
      throw Values.rejected(option, value);
    }
    List<MethodGlob> all = new ArrayList<>(methodGlobs(values, option));
    all.addAll(MethodGlob.parseList(option, value));
    values.put(option, List.copyOf(all));
  }

  @SuppressWarnings("unchecked")
  static List<MethodGlob> methodGlobs(Map<Option, Object> values, Option option) {
    return (List<MethodGlob>) values.getOrDefault(option, List.of());
  }

  /** Whether free text runs on into another option, as in {@code stats=s.json;procs=2}. */
  private static boolean swallowsOption(String value) {
    String text = Text.lowerCase(value);
    for (int end = text.indexOf('='); end >= 0; end = text.indexOf('=', end + 1)) {
      int start = end;
      while (start > 0
          && (Character.isLetterOrDigit(text.charAt(start - 1))
              || "-_.".indexOf(text.charAt(start - 1)) >= 0)) {
        start--;
      }
      if (start > 0
          && " \t\n;:&".indexOf(text.charAt(start - 1)) >= 0
          && optionOf(text.substring(start, end)) != null) {
        return true;
      }
    }
    return false;
  }
}
