package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.engine.StandInThread;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.VirtualTurns;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Lets a converted thread be a worker of the program's own scheduler of virtual threads. The JVM
 * mounts one virtual thread on an OS thread, and a G is one already. So a stand-in carries each
 * turn while the worker waits, which keeps the scheduler's order and its bound on parallelism.
 */
public final class CustomSchedulers {
  private static @Nullable Executor standIns;

  private CustomSchedulers() {}

  /** Whether the caller could carry a virtual thread if it had not been converted. */
  public static boolean onConvertedThread() {
    return ContinuationFiber.current() instanceof ConvertedThread;
  }

  /** Instead of {@code VirtualThread.runContinuation}. */
  public static void carry(Thread virtual) {
    ContinuationFiber worker = Objects.requireNonNull(ContinuationFiber.current());
    Turn turn = handOver(worker, virtual);
    while (!turn.over) {
      Installed.scheduler().waits().park(worker, WaitReason.IO, Scheduler.NEVER);
    }
    if (turn.failure != null) {
      Internals.rethrow(turn.failure);
    }
  }

  /** A turn that is dropped would leave its thread runnable for ever. */
  private static Turn handOver(ContinuationFiber worker, Thread virtual) {
    while (true) {
      try {
        Turn turn = new Turn(worker, virtual);
        standIns().execute(turn);
        return turn;
      } catch (OutOfMemoryError noThreadOrHeap) {
        Shortages.pause(noThreadOrHeap);
      }
    }
  }

  private static synchronized Executor standIns() {
    if (standIns == null) {
      standIns = Executors.newCachedThreadPool(new StandIns());
    }
    return standIns;
  }

  private static final class StandIns implements ThreadFactory {
    @Override
    public Thread newThread(Runnable body) {
      return StandInThread.create(body);
    }
  }

  private static final class Turn implements Runnable {
    private final ContinuationFiber worker;
    private final Thread virtual;

    /** Published by {@link #over}. */
    @Nullable Throwable failure;

    volatile boolean over;

    Turn(ContinuationFiber worker, Thread virtual) {
      this.worker = worker;
      this.virtual = virtual;
    }

    @Override
    public void run() {
      try {
        VirtualTurns.CALL.runContinuation(virtual);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      over = true;
      Installed.scheduler().waits().wake(worker);
    }
  }
}
