package gmp.agent.options;

/**
 * Acts on a {@code -javaagent} flag: prints help, or ends the JVM for a bad option. The program has
 * not started, so nothing holds the locks of the standard streams.
 */
public final class Flag {
  /** The JVM's exit status when an option cannot be followed. */
  public static final int BAD_OPTION_STATUS = 2;

  private Flag() {}

  /** The options of the first flag that names gmp. */
  public static Options readOrHalt(String args) {
    try {
      return unlessHelpWanted(Options.parse(args, System.getenv()));
    } catch (OptionException e) {
      throw refuse(e);
    }
  }

  /** A later flag can only ask for help. Opening its files could end the first one's claim. */
  public static void ignoreRepeat(String args, String firstArgs) {
    if (args.isEmpty() || args.equals(firstArgs)) {
      return;
    }
    try {
      var unused = unlessHelpWanted(Options.read(args, System.getenv()));
    } catch (OptionException e) {
      throw refuse(e);
    }
    System.err.println(
        "gmp: the agent was given twice; ignoring the second one's options, " + Text.escape(args));
  }

  private static Options unlessHelpWanted(Options options) {
    if (options.helpWanted()) {
      System.out.print(Options.help());
      System.out.flush();
      throw EarlyExit.with(0);
    }
    return options;
  }

  private static Error refuse(OptionException e) {
    System.err.println("gmp: " + e.getMessage());
    return EarlyExit.with(BAD_OPTION_STATUS);
  }
}
