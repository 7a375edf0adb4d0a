package gmp.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Hears the scheduler's events, on the thread where each happens and inside scheduler code: a
 * method must not block, throw, load a class or use much stack. An event about a G comes before the
 * G is published to another thread, so one G's events never overlap. The exceptions are sysmon's,
 * {@link #handedOff} and {@link #sliceExpired}, which race with the M that they name.
 *
 * <p>A method may be called on a G's stack outside {@link Platform#enter}, where a contended
 * monitor would take the G off its M. So it must take none.
 */
public interface Observer {
  /** The caller is about to start {@code fiber}. Called on the creator's stack. */
  default void starting(Fiber fiber) {}

  /** newproc. The creator is null unless it is a G. */
  default void created(G g, @Nullable G creator) {}

  /** A waiting G has become runnable. */
  default void readied(G g) {}

  /** A G begins to run on {@code p}, or has got a P again after being adrift. */
  default void started(M m, P p, G g) {}

  /** A detached G begins to run, or a running G is detached. */
  default void startedWithoutP(M m, G g) {}

  /** A G stops running. With {@code inPlace}, its stack stays on the M, which waits with it. */
  default void stopped(M m, G g, SwitchReason why, @Nullable WaitReason wait, boolean inPlace) {}

  /** The G enters a system call. */
  default void syscallEntered(M m, G g) {}

  /** The G leaves its system call. */
  default void syscallExited(M m, G g) {}

  /** The P has left {@code m} and its G, which is in a system call or else reached no check. */
  default void handedOff(P p, M m, boolean inSyscall) {}

  /** Sysmon asks the G on {@code p} to yield after it has run for at least {@code nanos}. */
  default void sliceExpired(P p, M m, long nanos) {}

  /** The G has met a check and is about to yield. Called on its stack, before {@link #stopped}. */
  default void preempting(M m, G g) {}

  /** One P has taken {@code count} Gs from another. */
  default void stole(P thief, P victim, int count) {}

  /** Every P has stopped, {@code nanos} after the request. */
  default void worldStopped(long nanos) {}

  /** The world restarts with {@code procs} Ps. */
  default void worldStarted(int procs) {}
}
