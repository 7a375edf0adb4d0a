package gmp.runtime;

/** The scheduler's state as text. */
final class SchedulerReport {
  private SchedulerReport() {}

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
    out.append(" runqueue=").append(scheduler.global.size());
    for (P p : scheduler.ps()) {
      M m = p.m;
      G g = m == null ? null : m.curG;
      out.append("\n  P").append(p.id).append(": status=").append(p.status);
      out.append(" m=").append(m == null ? "nil" : Integer.toString(m.id));
      out.append(" curg=").append(g == null ? "nil" : Long.toString(g.id));
      out.append(" runqsize=").append(p.queueLength());
    }
    return out.toString();
  }
}
