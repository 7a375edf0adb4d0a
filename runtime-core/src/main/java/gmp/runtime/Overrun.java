package gmp.runtime;

/**
 * A G that computes on, although it has been asked for its P or has lost it. Any thread may look,
 * so every answer is a hint.
 */
public final class Overrun {
  /** How long a G may take to answer before its code counts as short of checks. */
  public static final long PATIENCE = Sysmon.MILLISECOND / 2;

  private final MPool ms;
  private final M m;
  private final G g;
  private final Fiber fiber;
  private final int answers;

  Overrun(MPool ms, M m, G g, Fiber fiber) {
    this.ms = ms;
    this.m = m;
    this.g = g;
    this.fiber = fiber;
    answers = m.answers;
  }

  /** Whether the G has still met no armed check. */
  public boolean continues() {
    return ms.isOverrun(m) && m.curG == g && g.fiber == fiber && m.answers == answers;
  }

  public Fiber fiber() {
    return fiber;
  }

  /** The OS thread that the G is on. */
  public OsThread thread() {
    return m.thread;
  }
}
