package gmp.runtime;

import java.util.ArrayList;
import java.util.List;

/**
 * A G whose own code was on an M a moment ago, as seen from outside. Nothing is stopped for this.
 *
 * @param p the id of the P that it had, or -1
 * @param progress a number that changes whenever the G switches or enters a system call
 * @param ranWholeSlice whether it has run for a slice since it last waited or yielded
 */
public record Glimpse(
    long g,
    Fiber fiber,
    int m,
    OsThread thread,
    int p,
    boolean inSyscall,
    long progress,
    boolean ranWholeSlice) {

  /** Visits every M, and no G that has left its M. */
  public static List<Glimpse> all(Scheduler scheduler) {
    List<M> ms;
    scheduler.platform.enter();
    try {
      ms = scheduler.ms.all();
    } finally {
      scheduler.platform.leave();
    }
    List<Glimpse> all = new ArrayList<>();
    for (M m : ms) {
      G g = m.runningG();
      Fiber fiber = g == null ? null : g.fiber;
      if (g != null && fiber != null) {
        P lent = m.p;
        int p = lent != null && m.hasLoan() ? lent.id : -1;
        boolean inSyscall = g.state() == GState.SYSCALL;
        long progress = m.syscalls + ((long) g.timesRunnable << Integer.SIZE);
        all.add(new Glimpse(g.id, fiber, m.id, m.thread, p, inSyscall, progress, g.ranWholeSlice));
      }
    }
    return all;
  }
}
