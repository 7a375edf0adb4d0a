package gmp.explore.control;

import gmp.explore.control.Ending.Kind;
import gmp.explore.jdk.Threads;

/** What the JVM would do around a thread's {@code run}. */
final class ThreadLife implements Runnable {
  private static final Site ENDING = Site.of(Op.WAKE, "end");

  private final G g;

  ThreadLife(G g) {
    this.g = g;
  }

  @Override
  @SuppressWarnings("DoNotCall")
  public void run() {
    Schedule schedule = g.schedule;
    try {
      g.thread.run();
      schedule.step(g, ENDING, g.thread, true);
      g.seals++;
      Threads.exit(g.thread);
      schedule.monitors.enter(g, g.thread);
      Threads.setStatus(g.thread, Threads.TERMINATED);
      schedule.monitors.notify(g, g.thread, true);
      schedule.monitors.exit(g, g.thread);
    } catch (Throwable thrown) {
      schedule.end(new Ending(Kind.EXCEPTION, g, thrown, ""));
    }
    schedule.retire(g);
  }
}
