package gmp.runtime;

/** An OS thread that the scheduler puts to sleep and wakes. */
public interface OsThread {
  /**
   * Starts the thread.
   *
   * @throws OutOfMemoryError if the OS refuses another thread
   */
  void launch();

  /**
   * Sleeps until {@link #wake} or the time-out, and may return early. Only the thread itself calls
   * this. A wake that came first ends the sleep at once.
   *
   * @param nanos the time-out, or {@link Long#MAX_VALUE} for none
   */
  void parkFor(long nanos);

  /** Ends the thread's present or next sleep. */
  void wake();

  /** Frees what is cached for the thread, which has been idle for long. Only it calls this. */
  default void freeCaches() {}

  /** A number that other live threads mostly differ from in its lowest six bits. */
  long id();

  /** Whether the thread is known to be waiting inside the JVM, for a monitor for example. */
  boolean isBlocked();

  /**
   * Whether the kernel has put the thread to sleep. It may be slow, and only sysmon calls it.
   *
   * @param ifUnknown the answer if the OS gives none
   */
  default boolean sleepsInKernel(boolean ifUnknown) {
    return ifUnknown;
  }

  /** The CPU time that the thread has used, or -1 if that is not known. */
  default long cpuNanos() {
    return -1;
  }
}
