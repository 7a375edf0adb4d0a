package gmp;

import gmp.AgentLink.Control;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

/**
 * Goroutines, and control of the scheduler: Go's {@code go} statement and {@code runtime} package.
 *
 * <p>{@link #go}, {@link #gosched}, {@link #goexit}, {@link #numCpu} and {@link #syscall} work with
 * or without the agent. The other methods need it, and throw {@link IllegalStateException} without.
 */
public final class Gmp {
  private static final Control<Integer> PROCS = new Control<>("procs", int.class);
  private static final Control<Integer> SET_PROCS = new Control<>("procs", int.class, int.class);
  private static final Control<Integer> NUM_GOROUTINE = new Control<>("numGoroutine", int.class);
  private static final Control<Void> LOCK = new Control<>("lockOsThread", void.class);
  private static final Control<Void> UNLOCK = new Control<>("unlockOsThread", void.class);
  private static final Control<Void> STOP =
      new Control<>("stopTheWorld", void.class, Runnable.class);
  private static final Control<String> DUMP = new Control<>("dump", String.class);
  private static final Control<Map<String, Long>> STATS = new Control<>("stats", Map.class);

  private Gmp() {}

  /**
   * Starts a goroutine, which is next to run on the caller's P.
   *
   * <p>A goroutine is a daemon thread named {@code goroutine}: as in Go, the program does not wait
   * for it. It has its own {@code Thread}, interrupt status and thread-locals, and inherits what a
   * new thread would. An exception that ends it goes to the uncaught-exception handler.
   *
   * @param task what to run
   */
  public static void go(Runnable task) {
    Objects.requireNonNull(task, "task");
    if (AgentLink.isUp()) {
      AgentLink.go(task);
    } else {
      JdkThreads.go(task);
    }
  }

  /** Lets other goroutines run, by going to the back of the global queue. */
  public static void gosched() {
    if (!AgentLink.gosched()) {
      Thread.yield();
    }
  }

  /**
   * Ends the calling goroutine or thread, running its {@code finally} blocks and reporting nothing.
   * It does so by throwing an {@link Error}, which code that catches {@code Throwable} must
   * rethrow. If it ends {@code main}, the JVM's exit status is 1, as for any other error.
   */
  @SuppressWarnings("DoNotCallSuggester")
  public static void goexit() {
    throw Goexit.forCurrentThread();
  }

  /**
   * Go's {@code GOMAXPROCS(0)}.
   *
   * @return the number of Ps, which is how many goroutines run at once
   */
  public static int procs() {
    return PROCS.call();
  }

  /**
   * Go's {@code GOMAXPROCS(n)}: stops the world and changes the number of Ps, which from then on no
   * longer follows the CPU limit. The goroutines and timers of a removed P move to the others.
   *
   * @param procs the new number, from 1 to 1024
   * @return the old number
   * @throws IllegalArgumentException if the number is out of range
   */
  public static int procs(int procs) {
    return SET_PROCS.call(procs);
  }

  /**
   * Counts CPUs as {@link Runtime#availableProcessors} does. Unlike Go's {@code NumCPU}, that obeys
   * a container's limit and may change.
   *
   * @return the number of CPUs that the process may use
   */
  public static int numCpu() {
    return Runtime.getRuntime().availableProcessors();
  }

  /**
   * Counts goroutines, the threads that the agent has converted among them.
   *
   * @return how many have started and not ended
   */
  public static int numGoroutine() {
    return NUM_GOROUTINE.call();
  }

  /**
   * Keeps the caller on its present OS thread, and every other goroutine off it, until as many
   * calls of {@link #unlockOsThread}. If the caller ends first, the OS thread ends with it. On a
   * thread that is an OS thread anyway, this does nothing.
   *
   * @throws IllegalStateException on a virtual thread that gmp does not run
   */
  public static void lockOsThread() {
    LOCK.call();
  }

  /** Undoes one {@link #lockOsThread}. If there is none to undo, it does nothing. */
  public static void unlockOsThread() {
    UNLOCK.call();
  }

  /**
   * Runs an action on the calling thread while no other goroutine has a P. Calls nest.
   *
   * <p>A goroutine stops at its next check. One in a system call, or in code without checks such as
   * the JDK's, loses its P and runs on until that call returns or it meets a check. Threads that
   * are not goroutines do not stop. A stopped goroutine keeps its locks, that of {@code System.out}
   * included, so the action must not wait for anything that a goroutine holds or is to do.
   *
   * @param action what to run; the world restarts even if it throws
   */
  public static void stopTheWorld(Runnable action) {
    STOP.call(Objects.requireNonNull(action, "action"));
  }

  /**
   * Runs blocking code that gmp cannot see as a system call: if it is slow, the caller's P goes to
   * another thread without waiting for the time slice to end. The body is not preempted.
   *
   * @param <T> the type of the result
   * @param body the blocking code, which runs on the calling thread
   * @return what the body returns
   * @throws Exception what the body throws
   */
  public static <T> T syscall(Callable<T> body) throws Exception {
    Objects.requireNonNull(body, "body");
    AgentLink.declareSyscall(true);
    try {
      return body.call();
    } finally {
      AgentLink.declareSyscall(false);
    }
  }

  /**
   * Describes every goroutine, in the format of Go's dumps.
   *
   * @return each one's state and stack
   */
  public static String dump() {
    return DUMP.call();
  }

  /**
   * Reads the counters that the {@code stats=FILE} option writes, such as {@code procs}, {@code
   * goroutinesCreated} and {@code preemptions}.
   *
   * @return an unmodifiable snapshot, by name
   */
  public static Map<String, Long> stats() {
    return STATS.call();
  }
}
