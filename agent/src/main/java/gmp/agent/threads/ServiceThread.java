package gmp.agent.threads;

import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** An OS thread of gmp's own: sysmon, or an M that has no G. It runs none of the program's code. */
final class ServiceThread extends Thread implements OsThread {
  /** A security manager may forbid the code that happens to be on the stack to make a thread. */
  private static final boolean MAY_BE_GUARDED = Runtime.version().feature() < 24;

  private static final ThreadGroup SYSTEM_GROUP = rootOf(Thread.currentThread().getThreadGroup());

  /** Enough for the scheduler and its observers, whatever {@code -Xss} says. */
  private static final long STACK_SIZE = 512 * 1024;

  private static final AtomicInteger LAUNCHED = new AtomicInteger();

  final @Nullable M m;

  private ServiceThread(String name, @Nullable M m, Runnable body) {
    super(SYSTEM_GROUP, body, name, STACK_SIZE, false);
    this.m = m;
    setDaemon(true);
    setPriority(NORM_PRIORITY);
    setContextClassLoader(null);
  }

  @SuppressWarnings("removal")
  static ServiceThread create(String name, @Nullable M m, Runnable body) {
    if (!MAY_BE_GUARDED) {
      return new ServiceThread(name, m, body);
    }
    return AccessController.doPrivileged(
        new PrivilegedAction<ServiceThread>() {
          @Override
          public ServiceThread run() {
            return new ServiceThread(name, m, body);
          }
        });
  }

  /** How many there are. None ever ends. */
  static int count() {
    return LAUNCHED.get();
  }

  /** Bypasses {@code start}, which would enter the thread in its group or container. */
  @Override
  public void launch() {
    ThreadFields.CALL.start0(this);
    LAUNCHED.incrementAndGet();
  }

  @Override
  public void doze(long nanos) {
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
  public boolean isBlocked() {
    return false;
  }

  private static ThreadGroup rootOf(ThreadGroup group) {
    ThreadGroup parent = group.getParent();
    return parent == null ? group : rootOf(parent);
  }
}
