package gmp.agent.advice;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Delayed;

/** The JDK's {@code ThreadPoolExecutor}, or Tomcat's. */
final class ExecutorPool extends Pool {
  /** A queue with this much room is never full. */
  private static final int BOUNDLESS = Integer.MAX_VALUE / 2;

  private final MethodHandle size = method("getPoolSize", int.class);
  private final MethodHandle active = method("getActiveCount", int.class);
  private final MethodHandle core = field("corePoolSize", int.class);
  private final MethodHandle maximum = field("maximumPoolSize", int.class);
  private final MethodHandle interruptIdle = method("interruptIdleWorkers", void.class);
  private final MethodHandle addWorker =
      MethodHandles.insertArguments(
          method("addWorker", boolean.class, Runnable.class, boolean.class), 0, null, false);
  private final BlockingQueue<?> queue =
      (BlockingQueue<?>) call(field("workQueue", BlockingQueue.class));

  /** A pool passes its core size only when the queue refuses a task, as Tomcat's does at will. */
  private final boolean staysAtCore =
      queue.getClass().getClassLoader() == null && queue.remainingCapacity() > BOUNDLESS;

  ExecutorPool(Object pool) throws ReflectiveOperationException {
    super(pool);
  }

  @Override
  int size() {
    return (int) call(size);
  }

  @Override
  int ownSize() {
    return (int) call(staysAtCore ? core : maximum);
  }

  @Override
  int coreSize() {
    return (int) call(core);
  }

  @Override
  int idle() {
    return Math.max(0, size() - (int) call(active));
  }

  @Override
  int backlog() {
    if (queue.isEmpty()) {
      return 0;
    }
    if (!(queue.peek() instanceof Delayed first)) {
      return queue.size();
    }
    int due = 0;
    if (isDue(first)) {
      for (Object task : queue.toArray()) {
        due += task instanceof Delayed delayed && isDue(delayed) ? 1 : 0;
      }
    }
    return due;
  }

  private static boolean isDue(Delayed task) {
    return task.getDelay(NANOSECONDS) <= 0;
  }

  @Override
  void addWorkers(int count) {
    int left = count;
    while (left > 0 && !queue.isEmpty() && (boolean) call(addWorker)) {
      left--;
    }
  }

  @Override
  void rouse(int count) {
    call(interruptIdle);
  }
}
