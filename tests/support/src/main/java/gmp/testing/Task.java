package gmp.testing;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * A thread in a forked program, whose failure reaches whoever joins it. The waits here have no
 * limit of their own: the check's or the fork's time-out reports a hang.
 */
public final class Task {
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  private Task(ThreadFactory factory, Executable body) {
    thread =
        factory.newThread(
            () -> {
              try {
                body.execute();
              } catch (Throwable e) {
                failure = e;
              }
            });
  }

  /** Starts a platform thread, which under the agent must be a G. */
  @CanIgnoreReturnValue
  public static Task start(Executable body) {
    return start(
        Thread::new,
        () -> {
          Probe.assertGoroutine();
          body.execute();
        });
  }

  /** Starts a thread of any kind, G or not. */
  @CanIgnoreReturnValue
  public static Task start(ThreadFactory factory, Executable body) {
    Task task = new Task(factory, body);
    task.thread.start();
    return task;
  }

  /** Starts {@code count} platform threads and gives each its index. */
  @CanIgnoreReturnValue
  public static List<Task> startMany(int count, ThrowingConsumer<Integer> body) {
    return IntStream.range(0, count).mapToObj(i -> start(() -> body.accept(i))).toList();
  }

  public static void joinAll(List<Task> tasks) throws InterruptedException {
    for (Task task : tasks) {
      task.join();
    }
  }

  /** Waits for something that offers no way to wait for it, such as a thread's state. */
  public static void until(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(1);
    }
  }

  public Thread thread() {
    return thread;
  }

  @CanIgnoreReturnValue
  public Task awaitState(Thread.State state) throws Exception {
    return await(() -> thread.getState() == state);
  }

  /** Waits until the thread's stack shows the method. A thread blocked in I/O has no other sign. */
  @CanIgnoreReturnValue
  public Task awaitInside(String method) throws Exception {
    await(() -> List.of(thread.getStackTrace()).toString().contains("." + method + "("));
    // Lets the call get as far as blocking, nearly always. Callers must pass if it has not.
    Thread.sleep(20);
    return this;
  }

  public void interruptAndJoin() throws InterruptedException {
    thread.interrupt();
    join();
  }

  public void join() throws InterruptedException {
    thread.join();
    if (failure != null) {
      throw new AssertionError(thread.getName() + " failed: " + failure, failure);
    }
  }

  private Task await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      if (!thread.isAlive()) {
        join();
        throw new AssertionError(thread.getName() + " ended early");
      }
      Thread.sleep(1);
    }
    return this;
  }
}
