package gmp.agent.options;

import java.util.List;

/** The pairs of one {@code set}, checked: options that can change while the program runs. */
public final class Changes {
  private static final List<Option> CHANGEABLE =
      List.of(Option.PROCS, Option.SLICE, Option.RECORDER, Option.WIDEN);

  private final Parser parsed;

  private Changes(Parser parsed) {
    this.parsed = parsed;
  }

  /**
   * Reads pairs, each of which may itself be a list as in the flag. A later one overrides.
   *
   * @throws OptionException for the first that is bad, or that cannot change
   */
  public static Changes parse(List<String> pairs) throws OptionException {
    Parser all = new Parser();
    for (String pair : pairs) {
      all.overrideWith(Parser.ofList(pair, ""));
    }
    for (Option option : all.values.keySet()) {
      if (!CHANGEABLE.contains(option)) {
        throw new OptionException(option.key + " cannot change while the program runs; " + keys());
      }
    }
    if (all.values.isEmpty() && all.groups.isEmpty()) {
      throw new OptionException("nothing to set; " + keys());
    }
    return new Changes(all);
  }

  private static String keys() {
    StringBuilder keys = new StringBuilder("set takes ");
    for (Option option : CHANGEABLE) {
      keys.append(option.key).append(", ");
    }
    return keys.append("and any group. key").toString();
  }

  /** Whether the option with this key was given. */
  public boolean has(String key) {
    return parsed.values.containsKey(Option.named(key));
  }

  /** The values. Only those that were given may be read. */
  public Options values() {
    return new Options(parsed);
  }
}
