package gmp.agent.diagnostics.inspect;

import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One G as it was a moment ago. They sort with the busy first, and then by id. */
public final class GoroutineInfo implements Comparable<GoroutineInfo> {
  public final Fiber fiber;
  public final long id;
  public final int state;
  public final @Nullable WaitReason reason;
  public final long waitedNanos;
  public final boolean locked;
  public final boolean pinned;
  private final long waitSince;

  /** Whether the clock by which waits are timed had moved on since this one began. */
  private final boolean settled;

  private GoroutineInfo(Fiber fiber, G g, Scheduler scheduler) {
    this.fiber = fiber;
    id = g.id();
    reason = g.waitReason();
    int seen = g.state();
    // The G may have begun or ended a wait between the two reads.
    state = reason != null ? GState.WAITING : seen == GState.WAITING ? GState.RUNNING : seen;
    waitSince = g.waitSince();
    settled = waitSince != scheduler.coarseNow();
    waitedNanos = reason == null ? 0 : Math.max(0, scheduler.now() - waitSince);
    locked = g.isLockedOnRequest();
    pinned = g.isPinned();
  }

  /** Every G that is alive, in no order. */
  static List<GoroutineInfo> all(Scheduler scheduler) {
    List<GoroutineInfo> all = new ArrayList<>();
    for (Fiber fiber : scheduler.fibers()) {
      GoroutineInfo seen = of(fiber);
      if (seen != null) {
        all.add(seen);
      }
    }
    return all;
  }

  /** Null if the thread is no G. */
  public static @Nullable GoroutineInfo of(Thread thread) {
    Fiber fiber = Installed.fiberOf(thread);
    return fiber == null ? null : of(fiber);
  }

  /** Null if the fiber has ended. */
  public static @Nullable GoroutineInfo of(Fiber fiber) {
    G g = fiber.g();
    GoroutineInfo seen = g == null ? null : new GoroutineInfo(fiber, g, Installed.scheduler());
    // Asked again, because a G that has ended meanwhile may be another fiber's by now.
    return seen != null && seen.state != GState.DEAD && fiber.g() != null ? seen : null;
  }

  /** Whether the G still seems to be in the wait in which it was seen. */
  public boolean isInSameWait() {
    G g = fiber.g();
    return reason != null && g != null && g.waitReason() == reason && g.waitSince() == waitSince;
  }

  /** As {@link #isInSameWait}, but false if a later wait could have begun at the same time. */
  public boolean hasNotRunSince() {
    return settled && isInSameWait();
  }

  /** The wait reason, else the state. */
  public String label() {
    return reason != null ? reason.label() : GState.name(state);
  }

  String quotedName() {
    return Words.quoted(fiber.thread().getName());
  }

  @Override
  public int compareTo(GoroutineInfo other) {
    return rank() != other.rank() ? rank() - other.rank() : Long.compare(id, other.id);
  }

  private int rank() {
    return state == GState.RUNNING ? 0 : state;
  }
}
