package gmp.agent.diagnostics.inspect;

import gmp.agent.base.Log;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import gmp.runtime.SchedulerReport;

/** Prints Go's schedtrace. Go's sysmon does that, but here a full pipe must not stop sysmon. */
public final class SchedTrace implements Runnable {
  private static final long MILLISECOND = 1_000_000;

  private final Scheduler scheduler;
  private final long period;
  private final boolean detail;
  private final OsThread thread;
  private final long origin;

  private SchedTrace(Engine engine) {
    scheduler = Installed.scheduler();
    period = engine.options().schedtraceNanos();
    detail = engine.options().scheddetail();
    thread = Installed.platform().newThread("gmp-schedtrace", null, this);
    origin = scheduler.now();
  }

  /** Prints the first line now, and the rest from a thread of its own. */
  public static void start(Engine engine) {
    SchedTrace trace = new SchedTrace(engine);
    trace.print(trace.origin);
    trace.thread.launch();
  }

  @Override
  public void run() {
    while (true) {
      long now = scheduler.now();
      long due = now + period - (now - origin) % period;
      for (; now < due; now = scheduler.now()) {
        thread.parkFor(due - now);
      }
      print(now);
    }
  }

  private void print(long now) {
    try {
      Log.write(SchedulerReport.schedtrace(scheduler, (now - origin) / MILLISECOND, detail));
    } catch (OutOfMemoryError full) {
      // The program may recover, and then the next line is printed.
    }
  }
}
