package gmp.runtime;

import org.jspecify.annotations.Nullable;

/** What the scheduler needs from the machine beneath it. */
public interface Platform {
  /** A monotonic clock with any origin. */
  long nanoTime();

  /**
   * Makes an OS thread that will run {@code body}.
   *
   * @param m what {@link #currentM} gives on that thread; null for sysmon
   */
  OsThread newThread(String name, @Nullable M m, Runnable body);

  /** The M that the caller runs on, if any. */
  @Nullable M currentM();

  /** Throws {@link StackOverflowError} now if scheduler code could throw it later. */
  void reserveStack();

  /** Keeps the caller on its OS thread, even at a contended monitor, until {@link #leave}. */
  void enter();

  /** Ends the section that {@link #enter} began. Sections nest. */
  void leave();

  /** The CPUs that the process may use now, which a container's limit can change. */
  default int usableCpus() {
    return Math.min(Runtime.getRuntime().availableProcessors(), Config.MAX_PROCS);
  }

  /** Offers the CPU to another OS thread. */
  void yieldCpu();

  /** Waits on the CPU, for less time than the OS can sleep. */
  default void spin(long nanos) {
    long began = nanoTime();
    while (nanoTime() - began < nanos) {
      Thread.onSpinWait();
    }
  }

  /**
   * Hears that there is an {@link Overrun}, whose code may have checks that the JIT has left out.
   * Only sysmon calls this, and it must not wait.
   *
   * @param urgent whether even a check that slows its code much is better than none
   * @return whether such checks are being woken, so that an urgent caller should wait for them
   */
  default boolean wakeChecks(boolean urgent) {
    return false;
  }

  /**
   * Says on which OS threads an injected check is to call {@link Scheduler#check}: bit n stands for
   * those whose {@link OsThread#id} is n modulo 64. The checks of the others stay inline. Only
   * sysmon calls this.
   */
  void armChecks(long threads);

  /** A number that changes whenever a class is loaded. */
  default int classesLoaded() {
    return 0;
  }

  /** Sets heap aside for {@link #releaseHeapReserve}, if that is due. */
  default void keepHeapReserve() {}

  /** Frees the heap that was set aside for making Ms, and says whether there was any. */
  default boolean releaseHeapReserve() {
    return false;
  }

  /** How long an M that nobody needs lives on, or {@link Scheduler#NEVER}. */
  default long idleThreadNanos() {
    return Scheduler.NEVER;
  }

  /** How many Ms there may be at present beyond {@link Config#maxThreads}. */
  default int extraThreads() {
    return 0;
  }

  /** How many Ms to keep made and unstarted, for a heap that is full even so. */
  default int spareMs() {
    return 0;
  }

  /** Prints one line for the user. */
  void warn(String message);

  /** Prints the report of a broken invariant and ends the process. */
  void halt(String report);
}
