package gmp.runtime;

/** A fault in the scheduler itself. {@link Faults#fatal} turns it into a report and a halt. */
final class BrokenInvariant extends Error {
  private static final long serialVersionUID = 1;

  BrokenInvariant(String message) {
    super(message);
  }
}
