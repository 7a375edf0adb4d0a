package gmp.agent.engine;

import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.JdkPatcher;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Platform;

/** What the scheduler needs of a JVM under any engine. Each engine adds its kind of OS thread. */
public abstract class JvmPlatform implements Platform {
  /** The status with which a broken invariant ends the JVM, as in Go. */
  private static final int FATAL_STATUS = 2;

  private final HeapReserve heapReserve = new HeapReserve();
  private final CheckWaker checkWaker = new CheckWaker(this);

  protected JvmPlatform() {}

  /** The id of the caller's OS thread, as {@link gmp.runtime.OsThread#id} gives it. */
  public abstract long currentThreadId();

  @Override
  public final int usableCpus() {
    return UsableCpus.count();
  }

  @Override
  public final long nanoTime() {
    return System.nanoTime();
  }

  @Override
  @Hidden
  public final void reserveStack() {
    StackReserve.ensure();
  }

  @Override
  public final boolean wakeChecks(boolean urgent) {
    return checkWaker.request(urgent);
  }

  @Override
  public final void armChecks(long threads) {
    Checks.armForSysmon(threads);
  }

  @Override
  public final int classesLoaded() {
    return JdkPatcher.classesSeen();
  }

  @Override
  public final void keepHeapReserve() {
    heapReserve.refill();
  }

  @Override
  public final boolean releaseHeapReserve() {
    return heapReserve.release();
  }

  @Override
  public final void warn(String message) {
    Log.warn(message);
  }

  @Override
  public final void halt(String report) {
    try {
      Log.write("gmp: " + report + "\n");
    } finally {
      Runtime.getRuntime().halt(FATAL_STATUS);
    }
  }
}
