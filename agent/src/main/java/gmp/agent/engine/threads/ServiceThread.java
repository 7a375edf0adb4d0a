package gmp.agent.engine.threads;

import gmp.agent.engine.SystemThread;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** An OS thread of gmp's own: sysmon, or an M that has no G. It runs none of the program's code. */
final class ServiceThread extends SystemThread implements OsThread {
  /** Enough for the scheduler and its observers, whatever {@code -Xss} says. */
  private static final long STACK_SIZE = 512 * 1024;

  final @Nullable M m;

  private ServiceThread(String name, @Nullable M m, Runnable body) {
    super(name, body, STACK_SIZE, true);
    this.m = m;
  }

  static ServiceThread create(String name, @Nullable M m, Runnable body) {
    return new Maker<ServiceThread>() {
      @Override
      public ServiceThread run() {
        return new ServiceThread(name, m, body);
      }
    }.make();
  }

  /** Bypasses {@code start}, which would enter the thread in its group or container. */
  @Override
  protected void startOsThread() {
    ThreadFields.CALL.start0(this);
  }

  @Override
  public void parkFor(long nanos) {
    if (nanos > 0) {
      boolean unused = Thread.interrupted();
      OsParking.park(false, nanos == Scheduler.NEVER ? 0 : nanos);
    }
  }

  @Override
  public void wake() {
    OsParking.unpark(this);
  }

  @Override
  public long id() {
    return ThreadFields.id(this);
  }

  @Override
  public boolean isBlocked() {
    return false;
  }
}
