package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;

/** Virtual threads whose scheduler is the program's, with ordinary threads for workers. */
public final class CustomSchedulerChecks {
  @Check
  static void aPoolCarriesThreadsThatWait() throws Exception {
    try (ExecutorService pool = Executors.newFixedThreadPool(2);
        ExecutorService threads = Executors.newThreadPerTaskExecutor(builder(pool).factory())) {
      pool.submit(() -> Probe.assertGoroutine()).get();
      List<Future<Thread>> results = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        results.add(
            threads.submit(
                () -> {
                  Thread self = Thread.currentThread();
                  Thread.sleep(1);
                  Thread.yield();
                  assertSame(self, Thread.currentThread());
                  return self;
                }));
      }
      for (Future<Thread> result : results) {
        assertTrue(result.get().isVirtual());
        result.get().join();
      }
    }
  }

  @Check
  static void aTurnIsOverWhenItsTaskReturns() throws Exception {
    BlockingQueue<Runnable> turns = new LinkedBlockingQueue<>();
    List<String> steps = new ArrayList<>();
    Thread thread =
        builder(turns::add)
            .start(
                () -> {
                  steps.add("first");
                  Thread.yield();
                  steps.add("second");
                });
    turns.take().run();
    assertEquals(List.of("first"), steps);
    turns.take().run();
    assertEquals(List.of("first", "second"), steps);
    assertEquals(Thread.State.TERMINATED, thread.getState());
  }

  private static Thread.Builder builder(Executor scheduler) throws ReflectiveOperationException {
    Constructor<?> constructor = Thread.ofVirtual().getClass().getDeclaredConstructor(Executor.class);
    constructor.setAccessible(true);
    return (Thread.Builder) constructor.newInstance(scheduler);
  }
}
