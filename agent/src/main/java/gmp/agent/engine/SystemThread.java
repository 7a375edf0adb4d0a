package gmp.agent.engine;

import gmp.agent.jdk.JvmCount;
import gmp.agent.jdk.Privileged;
import java.util.concurrent.atomic.AtomicLong;

/**
 * An OS thread of gmp's own. It outlives whichever thread happened to make it, so it takes nothing
 * from that one: not its group, priority, class loader, thread-locals or access control context.
 */
public abstract class SystemThread extends Thread {
  /** The root of all thread groups. */
  public static final ThreadGroup SYSTEM_GROUP = rootOf(Thread.currentThread().getThreadGroup());

  /** Launches that have begun, and that have ended one way or the other. */
  private static final Headcount LAUNCHES = new Headcount();

  private static final AtomicLong LAUNCHED = new AtomicLong();

  /** Call this only from a {@link Maker}. */
  protected SystemThread(String name, Runnable body, long stackSize, boolean daemon) {
    super(SYSTEM_GROUP, body, name, stackSize, false);
    setDaemon(daemon);
    setPriority(NORM_PRIORITY);
    setContextClassLoader(ClassLoader.getSystemClassLoader());
  }

  /** One of the JVM's counts of threads, less every thread that was ever {@link #launch}ed. */
  public static long without(JvmCount jvmCount, Object jvm) {
    while (true) {
      long settled = LAUNCHES.ended();
      long count = jvmCount.read(jvm) - LAUNCHED.get();
      if (LAUNCHES.started() == settled) {
        return count;
      }
      Thread.onSpinWait();
    }
  }

  /** Starts the thread, as one that the program's counts leave out. */
  public final void launch() {
    var unused = LAUNCHES.start();
    try {
      startOsThread();
      LAUNCHED.incrementAndGet();
    } finally {
      LAUNCHES.end();
    }
  }

  /** Does the work of {@link #launch}. */
  protected void startOsThread() {
    start();
  }

  /** Constructs one such thread. */
  public abstract static class Maker<T extends SystemThread> extends Privileged<T> {
    /** A security manager's refusal is thrown as the OS's is, which callers are ready for. */
    public final T make() {
      try {
        return call();
      } catch (SecurityException forbidden) {
        throw new OutOfMemoryError("the security manager refuses another thread");
      }
    }
  }

  private static ThreadGroup rootOf(ThreadGroup group) {
    ThreadGroup parent = group.getParent();
    return parent == null ? group : rootOf(parent);
  }
}
