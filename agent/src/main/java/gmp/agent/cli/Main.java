package gmp.agent.cli;

import gmp.agent.Engines;
import java.util.Objects;

/** The entry point of {@code java -jar gmp.jar}. */
public final class Main {
  private static final int USAGE_STATUS = 2;

  private Main() {}

  /** Prints the usage, the version and the engine that this JDK gets. */
  public static void main(String[] args) {
    if (args.length > 0) {
      System.err.println("gmp: there is no command " + args[0]);
      System.exit(USAGE_STATUS);
    }
    System.out.printf(
        """
        gmp %s: runs unmodified programs on a port of Go's G-M-P scheduler.
        Engine on this JDK (%s): %s

          java -javaagent:gmp.jar[=OPTIONS] -jar app.jar    run a program
          java -javaagent:gmp.jar=help -version             list the options
        """,
        Main.class.getPackage().getImplementationVersion(),
        Runtime.version(),
        Objects.requireNonNullElse(
            Engines.preferred(), "none (it is newer than this gmp can read)"));
  }
}
