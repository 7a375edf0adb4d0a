package gmp.agent.diagnostics.incident;

import gmp.agent.diagnostics.inspect.Stacks;
import gmp.runtime.Fiber;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stretch of one G's life that cost the scheduler a P or an M. */
public final class Incident {
  /** The G used up its slice while other work waited. */
  public static final int LONG_SLICE = 0;

  /** The G blocked in a system call or in the JVM, and its P went to another M, then or before. */
  public static final int HANDOFF = 1;

  /** The G waited with its stack stuck on an M. */
  public static final int PINNED = 2;

  static final int KINDS = 3;

  /** Incidents this long are the ones that a user looks for. */
  static final long NOTABLE_NANOS = 10_000_000;

  private static final int MOST_FRAMES = 48;

  public final int kind;
  public final long goroutine;
  public final Fiber fiber;
  final long began;

  /** Zero until the incident ends. Publishes {@link #marker}. */
  volatile long ended;

  /** Made on the G's own stack as the incident ended, if there was budget for that. */
  @Nullable Throwable marker;

  /** Belongs to the thread that tells the listeners. */
  List<StackTraceElement> frames = List.of();

  /** How much of it those listeners have heard of. Belongs to the same thread. */
  long reportedNanos;

  Incident(int kind, long goroutine, Fiber fiber, long began) {
    this.kind = kind;
    this.goroutine = goroutine;
    this.fiber = fiber;
    this.began = began;
  }

  /** How long an incident that has ended lasted. */
  public long nanos() {
    return ended - began;
  }

  /** Whether an incident that has ended is worth an event of its own. */
  public boolean isNotable() {
    return isNotable(ended);
  }

  boolean isNotable(long end) {
    return kind == LONG_SLICE || end - began >= NOTABLE_NANOS;
  }

  /** The frame that is to blame; empty if the stack was not seen. */
  public String code() {
    return codeOf(frames);
  }

  /** The frame to blame in any stack. */
  public static String codeOf(List<StackTraceElement> frames) {
    StackTraceElement frame = Stacks.responsible(frames);
    return frame == null ? "" : Stacks.describe(frame);
  }

  /** The innermost frames, one a line. */
  public String stack() {
    return textOf(frames);
  }

  /** The innermost frames of any stack, one a line. */
  public static String textOf(List<StackTraceElement> frames) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < Math.min(frames.size(), MOST_FRAMES); i++) {
      text.append(i == 0 ? "" : "\n").append(Stacks.describe(frames.get(i)));
    }
    return text.toString();
  }
}
