package gmp.agent.jdk;

import java.util.concurrent.Future;

/** The JDK's own wait for a process, which one of its reaper threads carries out. */
public final class Processes {
  /** {@code java.lang.ProcessHandleImpl}. */
  public interface Reapers {
    Future<?> completion(long pid, boolean reap);
  }

  private static final Reapers CALL =
      Accessor.bind(Reapers.class, Internals.type("java.lang.ProcessHandleImpl"));

  private Processes() {}

  /**
   * Completes when the process ends. Unlike {@code onExit}, it needs no thread of the common pool.
   */
  public static Future<?> exitOf(Process process) {
    return CALL.completion(process.pid(), false);
  }
}
