package gmp.explore.control;

import org.jspecify.annotations.Nullable;

/**
 * How a schedule ended.
 *
 * @param culprit the G that threw, exited or did what cannot be controlled
 * @param detail the exit status, or what cannot be controlled
 */
public record Ending(Kind kind, @Nullable G culprit, @Nullable Throwable thrown, String detail) {
  /** The ways to end. */
  public enum Kind {
    PASSED,
    /** Main had ended, and other threads were still going when their steps ran out. */
    LINGERED,
    EXCEPTION,
    EXIT,
    DEADLOCK,
    LIVELOCK,
    /** The real time ran out. */
    UNFINISHED,
    UNCONTROLLED
  }

  static Ending of(Kind kind) {
    return new Ending(kind, null, null, "");
  }

  public boolean isFailure() {
    return kind == Kind.EXCEPTION
        || kind == Kind.EXIT
        || kind == Kind.DEADLOCK
        || kind == Kind.LIVELOCK;
  }

  /** A number that is the same for the same failure, in any JVM. */
  public int signature() {
    String type = thrown == null ? "" : thrown.getClass().getName();
    return (kind.name() + detail + type).hashCode() & 0xffff;
  }
}
