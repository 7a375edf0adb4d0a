package gmp.explore.launch;

/**
 * What the exploring JVM tells the command.
 *
 * @param message a line for the user
 * @param token the failed schedule, or ""
 */
public record Result(Status status, String message, String token) {
  /** What was found. */
  public enum Status {
    PASSED,
    FAILED,
    /** A replay went another way, and did not fail. */
    DIVERGED,
    UNCONTROLLED
  }

  /** A schedule has failed, but not by its switches alone. */
  public static Result unrepeatable(String failure) {
    return of(
        Status.UNCONTROLLED,
        "cannot control this program: a schedule failed ("
            + failure
            + "), but would not in a fresh JVM; the program depends on something that outlasts a"
            + " schedule, such as a file or a registry in the JDK");
  }

  public static Result of(Status status, String message) {
    return new Result(status, message, "");
  }
}
