package gmp.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's state as text. Nothing stops while it is read, so the figures of one report may
 * be a moment apart, as in Go.
 */
public final class SchedulerReport {
  private SchedulerReport() {}

  /** Go's schedtrace: one line or, with {@code detail}, one more for each P, M and G. */
  public static String schedtrace(Scheduler scheduler, long millis, boolean detail) {
    scheduler.platform.enter();
    try {
      Dispatcher dispatcher = scheduler.dispatcher;
      List<M> ms = scheduler.ms.all();
      P[] ps = scheduler.ps.all();
      StringBuilder out = new StringBuilder("SCHED ").append(millis).append("ms:");
      out.append(" gomaxprocs=").append(ps.length);
      out.append(" idleprocs=").append(dispatcher.idlePCount());
      out.append(" threads=").append(ms.size());
      out.append(" spinningthreads=").append(dispatcher.spinningCount());
      out.append(" needspinning=").append(dispatcher.needsSpinning() ? 1 : 0);
      out.append(" idlethreads=").append(dispatcher.idleMCount());
      out.append(" runqueue=").append(scheduler.globalQueueLength());
      if (detail) {
        appendDetail(out, scheduler, ps, ms);
      } else {
        appendQueues(out, ps);
      }
      return out.toString();
    } finally {
      scheduler.platform.leave();
    }
  }

  /** The number of Ms. */
  public static int threadCount(Scheduler scheduler) {
    scheduler.platform.enter();
    try {
      return scheduler.ms.all().size();
    } finally {
      scheduler.platform.leave();
    }
  }

  /** The fiber on each P, by the P's id; null where there is none. */
  public static @Nullable Fiber[] fibersOnPs(Scheduler scheduler) {
    P[] ps = scheduler.ps.all();
    @Nullable Fiber[] fibers = new Fiber[ps.length];
    for (P p : ps) {
      M m = p.m;
      G g = m == null ? null : m.curG;
      fibers[p.id] = g == null ? null : g.fiber;
    }
    return fibers;
  }

  private static void appendQueues(StringBuilder out, P[] ps) {
    out.append(" [");
    for (P p : ps) {
      out.append(' ').append(p.queueLength());
    }
    out.append(" ] schedticks=[");
    for (P p : ps) {
      out.append(' ').append(Integer.toUnsignedLong(p.schedTick));
    }
    out.append(" ]\n");
  }

  private static void appendDetail(StringBuilder out, Scheduler scheduler, P[] ps, List<M> ms) {
    Map<G, M> hosts = new HashMap<>();
    for (M m : ms) {
      hosts.put(m.curG, m);
    }
    Map<M, G> boundGs = new HashMap<>();
    int idleLocked = 0;
    StringBuilder gLines = new StringBuilder();
    for (Fiber fiber : scheduler.pool.liveFibers()) {
      G g = fiber.g();
      if (g != null) {
        M host = hosts.get(g);
        M bound = g.boundM;
        if (bound != null) {
          boundGs.put(bound, g);
          idleLocked += host == null ? 1 : 0;
        }
        appendG(gLines, g, host, bound);
      }
    }
    out.append(" gcwaiting=").append(scheduler.dispatcher.isStopping());
    out.append(" nmidlelocked=").append(idleLocked);
    out.append(" stopwait=").append(scheduler.dispatcher.stopWait());
    out.append(" sysmonwait=").append(scheduler.pace.asleep).append('\n');
    for (P p : ps) {
      appendP(out, p);
    }
    for (M m : ms) {
      appendM(out, m, boundGs.get(m));
    }
    out.append(gLines);
  }

  private static void appendP(StringBuilder out, P p) {
    M m = p.m;
    out.append("  P").append(p.id).append(": status=").append(p.status);
    out.append(" schedtick=").append(Integer.toUnsignedLong(p.schedTick));
    out.append(" syscalltick=").append(m == null ? 0 : m.syscalls);
    out.append(" m=").append(idOf(m));
    out.append(" runqsize=").append(p.queueLength());
    out.append(" gfreecnt=").append(p.freeCount);
    out.append(" timerslen=").append(p.timers.size()).append('\n');
  }

  private static void appendM(StringBuilder out, M m, @Nullable G bound) {
    P last = m.p;
    // An M whose P sysmon has taken finds out only later.
    P p = last != null && last.m == m ? last : null;
    G g = m.curG;
    out.append("  M").append(m.id).append(": p=").append(p == null ? "nil" : String.valueOf(p.id));
    out.append(" curg=").append(idOf(g));
    // These have no counterpart on the JVM, and stay for tools that read Go's lines.
    out.append(" mallocing=0 throwing=0 preemptoff= locks=0 dying=0");
    out.append(" spinning=").append(m.spinning);
    out.append(" blocked=").append(p == null && g == null);
    out.append(" lockedg=").append(idOf(bound)).append('\n');
  }

  private static void appendG(StringBuilder out, G g, @Nullable M host, @Nullable M bound) {
    int status = g.lvStatus();
    int state = GState.of(status);
    out.append("  G").append(g.id).append(": status=").append(state).append('(');
    out.append(state == GState.WAITING ? WaitReason.ofStatus(status).label() : "");
    out.append(") m=").append(idOf(host)).append(" lockedm=").append(idOf(bound)).append('\n');
  }

  private static String idOf(@Nullable M m) {
    return m == null ? "nil" : Integer.toString(m.id);
  }

  private static String idOf(@Nullable G g) {
    return g == null ? "nil" : Long.toString(g.id);
  }

  /** What is printed as a broken invariant halts the process. Takes no lock. */
  static String crash(Scheduler scheduler, Throwable failure) {
    StringBuilder out = new StringBuilder("fatal error: ").append(failure);
    for (StackTraceElement frame : failure.getStackTrace()) {
      out.append("\n\tat ").append(frame);
    }
    Dispatcher dispatcher = scheduler.dispatcher;
    out.append("\nprocs=").append(scheduler.procs());
    out.append(" idleprocs=").append(dispatcher.idlePCount());
    out.append(" spinningthreads=").append(dispatcher.spinningCount());
    out.append(" runqueue=").append(scheduler.globalQueueLength());
    for (P p : scheduler.ps.all()) {
      M m = p.m;
      G g = m == null ? null : m.curG;
      out.append("\n  P").append(p.id).append(": status=").append(p.status);
      out.append(" m=").append(idOf(m));
      out.append(" curg=").append(idOf(g));
      out.append(" runqsize=").append(p.queueLength());
    }
    return out.toString();
  }
}
