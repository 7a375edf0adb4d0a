package gmp.explore.control;

import gmp.explore.control.Ending.Kind;
import org.jspecify.annotations.Nullable;

/** A schedule's monitors. They replace the JVM's, so the strategy picks each next owner. */
final class Monitors {
  static final Site ENTER = Site.of(Op.LOCK, "synchronized");
  private static final Site WAIT = Site.of(Op.WAIT, "wait");

  private final Schedule schedule;
  private final MonitorTable table = new MonitorTable();

  Monitors(Schedule schedule) {
    this.schedule = schedule;
  }

  void enter(G g, Object object) {
    Monitor monitor = table.findOrAdd(object, IdentityHooks.quietHash(g, object));
    if (monitor.owner != g) {
      acquire(g, monitor);
    }
    monitor.holds++;
  }

  void exit(G g, Object object) {
    Monitor monitor = owned(g, object);
    if (--monitor.holds == 0) {
      release(monitor);
    }
  }

  boolean holds(G g, Object object) {
    Monitor monitor = table.find(object, IdentityHooks.quietHash(g, object));
    return monitor != null && monitor.owner == g;
  }

  /** {@code Object.wait}, until {@code deadline} at the latest. */
  void await(G g, Object object, long deadline) throws InterruptedException {
    Monitor monitor = owned(g, object);
    ThreadHooks.checkInterrupt(null);
    int holds = monitor.holds;
    monitor.waiters.add(g);
    release(monitor);
    g.monitor = monitor;
    schedule.block(g, Wait.NOTIFICATION, WAIT, object, deadline);
    boolean notified = !monitor.waiters.remove(g);
    acquire(g, monitor);
    monitor.holds = holds;
    if (!notified) {
      ThreadHooks.checkInterrupt(null);
    }
  }

  void notify(G g, Object object, boolean all) {
    Monitor monitor = owned(g, object);
    while (!monitor.waiters.isEmpty()) {
      G waiter = monitor.waiters.remove(all ? 0 : schedule.chooseWaiter(g, monitor.waiters.size()));
      monitor.contenders.add(waiter);
      holdBack(waiter);
      if (!all) {
        return;
      }
    }
  }

  private void acquire(G g, Monitor monitor) {
    if (monitor.owner != null) {
      monitor.contenders.add(g);
      g.monitor = monitor;
      if (closesCycle(g, monitor)) {
        schedule.end(Ending.of(Kind.DEADLOCK));
      }
      schedule.block(g, Wait.MONITOR, ENTER, monitor.object, Clock.NEVER);
    }
    g.monitor = null;
    monitor.owner = g;
    if (!monitor.contenders.isEmpty()) {
      monitor.contenders.remove(g);
      for (G contender : monitor.contenders) {
        holdBack(contender);
      }
    }
  }

  private void holdBack(G contender) {
    if (contender.wait == null) {
      schedule.ready.remove(contender);
    }
    schedule.suspend(contender, Wait.MONITOR, Clock.NEVER);
  }

  private void release(Monitor monitor) {
    monitor.owner = null;
    monitor.holds = 0;
    if (monitor.contenders.isEmpty() && monitor.waiters.isEmpty()) {
      table.remove(monitor);
      return;
    }
    for (G contender : monitor.contenders) {
      schedule.wake(contender);
    }
  }

  /** Nothing ends a cycle of monitors, so it is a deadlock even while other threads run. */
  private static boolean closesCycle(G g, Monitor wanted) {
    @Nullable G owner = wanted.owner;
    while (owner != null && owner != g && owner.wait == Wait.MONITOR && owner.monitor != null) {
      owner = owner.monitor.owner;
    }
    return owner == g;
  }

  private Monitor owned(G g, Object object) {
    Monitor monitor = table.find(object, IdentityHooks.quietHash(g, object));
    if (monitor == null || monitor.owner != g) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return monitor;
  }
}
