package gmp.it.soak;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** Work that uses the JDK's threads, locks and timers. */
final class ThreadWork {
  private static final ThreadLocal<Thread> SELF = new ThreadLocal<>();

  private ThreadWork() {}

  static List<Workload> all() throws ReflectiveOperationException {
    List<Workload> all =
        new ArrayList<>(
            List.of(
                new Workload("churn", 50, units -> churn(Thread::new, units)),
                new Workload("handOffs", 200, units -> handOff(Thread::new, units)),
                new Workload("monitors", 120, ThreadWork::takeTurns),
                new Workload("timers", 20, ThreadWork::timers),
                new Workload("timeOuts", 40, ThreadWork::raceTimeOuts),
                new Workload("interrupts", 20, ThreadWork::interrupts),
                new Workload("dumps", 1, ThreadWork::dump)));
    if (Runtime.version().feature() >= 21) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      ThreadFactory virtual =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
      all.add(new Workload("virtualChurn", 50, units -> churn(virtual, units)));
      all.add(new Workload("virtualHandOffs", 200, units -> handOff(virtual, units)));
    }
    return all;
  }

  private static long churn(ThreadFactory factory, int units) throws InterruptedException {
    AtomicLong ran = new AtomicLong();
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < units; i++) {
      tasks.add(
          Task.start(
              factory,
              () -> {
                assertSame(null, SELF.get());
                SELF.set(Thread.currentThread());
                Thread.yield();
                assertSame(Thread.currentThread(), SELF.get());
                ran.incrementAndGet();
              }));
    }
    Task.joinAll(tasks);
    return ran.get();
  }

  private static long handOff(ThreadFactory factory, int units) throws InterruptedException {
    BlockingQueue<Integer> there = new SynchronousQueue<>();
    BlockingQueue<Integer> back = new ArrayBlockingQueue<>(1);
    Task partner =
        Task.start(
            factory,
            () -> {
              for (int i = 0; i < units; i++) {
                back.put(there.take() + 1);
              }
            });
    int count = 0;
    for (int i = 0; i < units; i++) {
      there.put(count);
      count = back.take();
    }
    partner.join();
    return count;
  }

  /** Four threads count in turn. Two wait with no time-out, and some yield inside the monitor. */
  private static long takeTurns(int units) throws InterruptedException {
    int[] turn = new int[1];
    Task.joinAll(
        Task.startMany(
            4,
            me -> {
              for (int mine = me; mine < units; mine += 4) {
                synchronized (turn) {
                  while (turn[0] != mine) {
                    turn.wait(me % 2);
                  }
                  if (mine % 7 == 0) {
                    Thread.yield();
                  }
                  turn[0]++;
                  turn.notifyAll();
                }
              }
            }));
    return turn[0];
  }

  private static long timers(int units) throws InterruptedException {
    AtomicLong woken = new AtomicLong();
    Task.joinAll(
        Task.startMany(
            units,
            i -> {
              long millis = i % 4;
              long start = System.nanoTime();
              Thread.sleep(millis);
              assertTrue(System.nanoTime() - start >= MILLISECONDS.toNanos(millis), "woke early");
              LockSupport.parkNanos(upTo(500_000));
              assertFalse(new CountDownLatch(1).await(upTo(500), MICROSECONDS));
              woken.incrementAndGet();
            }));
    return woken.get();
  }

  /** Releases arrive about when waits time out, and cancel far timers that must not pile up. */
  private static long raceTimeOuts(int units) throws InterruptedException {
    Semaphore permits = new Semaphore(0);
    Task giver =
        Task.start(
            () -> {
              for (int i = 0; i < units; i++) {
                LockSupport.parkNanos(upTo(200_000));
                permits.release();
              }
            });
    int taken = 0;
    while (taken < units) {
      long micros = taken % 2 == 0 ? upTo(200) : 3_600_000_000L;
      taken += permits.tryAcquire(micros, MICROSECONDS) ? 1 : 0;
    }
    giver.join();
    return (long) taken + permits.availablePermits();
  }

  private static long interrupts(int units) throws InterruptedException {
    Object monitor = new Object();
    List<Executable> waits =
        List.of(
            () -> Thread.sleep(3_600_000),
            () -> new CountDownLatch(1).await(),
            () -> Thread.currentThread().join(),
            () -> {
              synchronized (monitor) {
                while (true) {
                  monitor.wait();
                }
              }
            });
    Semaphore caught = new Semaphore(0);
    AtomicLong count = new AtomicLong();
    Task victim =
        Task.start(
            () -> {
              for (int i = 0; i < units; i++) {
                assertThrows(InterruptedException.class, waits.get(i % waits.size()));
                assertFalse(Thread.currentThread().isInterrupted());
                count.incrementAndGet();
                caught.release();
              }
            });
    for (int i = 0; i < units; i++) {
      LockSupport.parkNanos(upTo(2) * upTo(100_000));
      victim.thread().interrupt();
      caught.acquire();
    }
    victim.join();
    return count.get();
  }

  /** Looks at the other workloads' threads while they run, switch and end. */
  private static long dump(int units) throws InterruptedException {
    ThreadMXBean bean = ManagementFactory.getThreadMXBean();
    String me = Thread.currentThread().getName();
    assertTrue(Thread.getAllStackTraces().get(Thread.currentThread()).length > 0);
    long found =
        List.of(bean.dumpAllThreads(true, false)).stream()
            .filter(info -> info.getThreadName().equals(me))
            .count();
    assertEquals(null, bean.findMonitorDeadlockedThreads());
    Thread.sleep(200);
    return found;
  }

  private static long upTo(long bound) {
    return ThreadLocalRandom.current().nextLong(bound);
  }
}
