package gmp.agent.diagnostics.inspect;

import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One G as it was a moment ago. They sort with the busy first, and then by id. */
final class GoroutineInfo implements Comparable<GoroutineInfo> {
  final Fiber fiber;
  final long id;
  final int state;
  final @Nullable WaitReason reason;
  final long waitedNanos;
  final boolean locked;
  final boolean pinned;

  private GoroutineInfo(Fiber fiber, G g, long now) {
    this.fiber = fiber;
    id = g.id();
    reason = g.waitReason();
    int seen = g.state();
    // The G may have begun or ended a wait between the two reads.
    state = reason != null ? GState.WAITING : seen == GState.WAITING ? GState.RUNNING : seen;
    waitedNanos = reason == null ? 0 : Math.max(0, now - g.waitSince());
    locked = g.isLockedOnRequest();
    pinned = g.isPinned();
  }

  /** Every G that is alive, in no order. */
  static List<GoroutineInfo> all(Scheduler scheduler) {
    List<GoroutineInfo> all = new ArrayList<>();
    long now = scheduler.now();
    for (Fiber fiber : scheduler.fibers()) {
      G g = fiber.g();
      GoroutineInfo seen = g == null ? null : new GoroutineInfo(fiber, g, now);
      // Asked again, because a G that has ended meanwhile may be another fiber's by now.
      if (seen != null && seen.state != GState.DEAD && fiber.g() != null) {
        all.add(seen);
      }
    }
    return all;
  }

  /** The wait reason, else the state. */
  String label() {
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
