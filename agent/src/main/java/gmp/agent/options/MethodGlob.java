package gmp.agent.options;

import java.util.ArrayList;
import java.util.List;

/** One {@code CLASS#METHOD}: a glob for a class's name, and one for its methods' names. */
public final class MethodGlob {
  private final Globs classes;
  private final Globs methods;

  private MethodGlob(String classes, String methods) {
    this.classes = Globs.NONE.plus(classes);
    this.methods = Globs.NONE.plus(methods);
  }

  /** Reads patterns separated by colons. Each may also be written as a method reference. */
  static List<MethodGlob> parseList(Option option, String list) throws OptionException {
    List<MethodGlob> all = new ArrayList<>();
    String[] items = list.split(":", -1);
    for (int i = 0; i < items.length; i++) {
      String item = items[i];
      if (item.indexOf('#') < 0 && !item.isEmpty() && i + 2 < items.length) {
        if (items[i + 1].isEmpty() && items[i + 2].indexOf('#') < 0) {
          item = item + "#" + items[i + 2];
          i += 2;
        }
      }
      String pattern = Text.unquote(item);
      if (!pattern.isEmpty()) {
        all.add(parse(option, pattern));
      }
    }
    return all;
  }

  private static MethodGlob parse(Option option, String pattern) throws OptionException {
    String bare = pattern.endsWith("()") ? pattern.substring(0, pattern.length() - 2) : pattern;
    int hash = bare.indexOf('#');
    if (hasAny(bare, "()")) {
      throw OptionException.badValue(
          option, pattern, "leave out the parameters; a method's name covers all its overloads");
    } else if (hash < 0) {
      throw OptionException.badValue(
          option,
          pattern,
          "expected '#' before the method, as in com.acme.Store#read or com.acme.Store#*");
    }
    String classes = Text.trim(bare.substring(0, hash)).replace('/', '.');
    String methods = Text.trim(bare.substring(hash + 1));
    if (methods.equals("<init>") || methods.equals("<clinit>") || methods.equals("new")) {
      throw OptionException.badValue(
          option, pattern, "a constructor or initializer cannot be named; name a method it calls");
    }
    // No name holds these, so such a glob would silently match nothing.
    if (classes.isEmpty()
        || methods.isEmpty()
        || hasAny(classes, " \t;,<>")
        || hasAny(methods, " \t;,<>#./")) {
      throw Values.rejected(option, pattern);
    }
    return new MethodGlob(classes, methods);
  }

  private static boolean hasAny(String text, String characters) {
    for (int i = 0; i < characters.length(); i++) {
      if (text.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Takes a name as {@link Class#getName} gives it. The glob may have a dot for a dollar sign. */
  public boolean matchesClass(String name) {
    return classes.matches(name) || classes.matches(name.replace('$', '.'));
  }

  /** Whether the part after {@code #} matches. */
  public boolean matchesMethod(String name) {
    return methods.matches(name);
  }

  @Override
  public String toString() {
    return classes + "#" + methods;
  }
}
