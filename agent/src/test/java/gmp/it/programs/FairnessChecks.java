package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** What programs get from an OS that runs a thread soon after it is woken or started. */
public final class FairnessChecks {
  private FairnessChecks() {}

  /** A connection pool offers like this, and a newcomer may take what the waiter has not yet. */
  @Check
  static void aWaiterThatKeepsComingBackRunsBeforeItsPartnerGoesOn() throws Exception {
    SynchronousQueue<Integer> offers = new SynchronousQueue<>(true);
    AtomicInteger taken = new AtomicInteger();
    int rounds = 300;
    Task waiter =
        Task.start(
            () -> {
              while (taken.get() < rounds) {
                taken.set(Objects.requireNonNull(offers.poll(1, TimeUnit.DAYS)));
              }
            });
    int prompt = 0;
    for (int round = 1; round <= rounds; round++) {
      Thread.sleep(2);
      offers.put(round);
      prompt += taken.get() == round ? 1 : 0;
    }
    waiter.join();
    assertTrue(prompt > rounds / 10, prompt + " offers were taken at once");
  }

  @Check
  static void aWaiterGetsALockBetweenPolls() throws Throwable {
    assertWaiterGetsIn(holding(new ReentrantLock()));
    assertWaiterGetsIn(holding(new ReentrantReadWriteLock().writeLock()));
    assertWaiterGetsIn(holding(new StampedLock().asWriteLock()));
  }

  @Check
  static void aWaiterGetsASemaphoreBetweenPolls() throws Throwable {
    Semaphore one = new Semaphore(1);
    assertWaiterGetsIn(
        body -> {
          one.acquire();
          body.execute();
          one.release();
        });
  }

  @Check
  static void aWaiterGetsAMonitorBetweenPolls() throws Throwable {
    Object monitor = new Object();
    assertWaiterGetsIn(
        body -> {
          synchronized (monitor) {
            body.execute();
          }
        });
  }

  @Check
  static void aCachedPoolReusesItsWorkersInABurst() throws Exception {
    int tasks = 30_000;
    ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newCachedThreadPool();
    CountDownLatch done = new CountDownLatch(tasks);
    for (int i = 0; i < tasks; i++) {
      pool.execute(
          () -> {
            Busy.computeFor(10_000);
            done.countDown();
          });
    }
    done.await();
    pool.shutdown();
    assertTrue(pool.getLargestPoolSize() < 2_000, pool.getLargestPoolSize() + " workers");
  }

  private static ThrowingConsumer<Executable> holding(Lock lock) {
    return body -> {
      lock.lock();
      try {
        body.execute();
      } finally {
        lock.unlock();
      }
    };
  }

  /** The poller waits only while it holds the lock, and the other CPUs are in use. */
  @SuppressWarnings("try")
  private static void assertWaiterGetsIn(ThrowingConsumer<Executable> lock) throws Throwable {
    AtomicBoolean over = new AtomicBoolean();
    Semaphore polls = new Semaphore(0);
    try (Busy others = new Busy(2)) {
      Task poller =
          Task.start(
              () -> {
                while (!over.get()) {
                  lock.accept(
                      () -> {
                        polls.release();
                        Thread.sleep(2);
                      });
                  Busy.computeFor(50_000);
                }
              });
      for (int i = 0; i < 10; i++) {
        polls.acquire();
        lock.accept(polls::drainPermits);
      }
      over.set(true);
      poller.join();
    }
  }
}
