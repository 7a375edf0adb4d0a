package gmp.agent.options;

/** A bad option. The message is one printable line, ready for the user. */
public final class OptionException extends Exception {
  private static final long serialVersionUID = 1L;

  OptionException(String message) {
    super(message, null, false, false);
  }

  static OptionException badValue(Option option, String value, String reason) {
    return new OptionException(
        "bad value " + Text.quote(value) + " for " + option.key + ": " + reason);
  }
}
