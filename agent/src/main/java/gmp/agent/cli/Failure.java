package gmp.agent.cli;

/** Ends a command with one line on stderr. */
class Failure extends Exception {
  private static final long serialVersionUID = 1;

  final int status;

  /** The command was understood, and could not be carried out. */
  Failure(String message) {
    this(message, 1);
  }

  private Failure(String message, int status) {
    super(message);
    this.status = status;
  }

  /** The command was not understood. */
  static Failure usage(String problem, String usage) {
    return new Failure(problem + "; usage: java -jar gmp.jar " + usage, 2);
  }
}
