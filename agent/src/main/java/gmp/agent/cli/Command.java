package gmp.agent.cli;

import gmp.agent.launch.Host;

/** The entry point of {@code java -jar gmp.jar}. It is compiled for Java 8, to turn that down. */
public final class Command {
  private Command() {}

  /** Runs a command, if this JDK can. */
  public static void main(String[] args) {
    String tooOld = Host.whyTooOld();
    if (tooOld != null) {
      System.err.println("gmp: " + tooOld + "; run this command with a newer java");
      System.exit(1);
    }
    Main.main(args);
  }
}
