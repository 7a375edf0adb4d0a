package gmp.agent.options;

/** A bad option. The message is one printable line, ready for the user. */
public final class OptionException extends Exception {
  private static final long serialVersionUID = 1L;

  OptionException(String message) {
    super(message, null, false, false);
  }

  /** The same error, after the name of the place where the option was given. */
  OptionException from(String origin) {
    return origin.isEmpty() ? this : new OptionException(origin + ": " + getMessage());
  }

  /** The same error, about the option of one group. */
  OptionException inGroup(String name) {
    return new OptionException(
        String.valueOf(getMessage())
            .replace(" for " + Option.OF_GROUP, " for group." + name + "."));
  }

  static OptionException badValue(Option option, String value, String reason) {
    return new OptionException(
        "bad value " + Text.quote(value) + " for " + option.key + ": " + reason);
  }
}
