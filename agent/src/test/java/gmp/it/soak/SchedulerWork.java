package gmp.it.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.Chan;
import gmp.Gmp;
import gmp.Mutex;
import gmp.Select;
import gmp.WaitGroup;
import gmp.testing.Task;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Work that makes the scheduler preempt, hand off, resize and stop, and that uses its API. */
final class SchedulerWork {
  private static final long SPIN_NANOS = 3_000_000;
  private static final int PROCS = Gmp.procs();

  /** What the next {@link Pinned} initializer waits for. */
  private static final Semaphore GO_ON = new Semaphore(0);

  private SchedulerWork() {}

  static List<Workload> all() {
    return List.of(
        new Workload("checkedLoops", 1, units -> spin(SchedulerWork::spinWithChecks)),
        new Workload("uncheckedLoops", 1, units -> spin(() -> Unchecked.spin(SPIN_NANOS))),
        new Workload("pinnedWaits", 1, units -> waitInAnInitializer()),
        new Workload("lockedThreads", 10, SchedulerWork::lockThreads),
        new Workload("channels", 400, SchedulerWork::channels),
        new Workload("resizes", 1, units -> resize()),
        new Workload("stops", 1, units -> stop()));
  }

  private static long spin(Runnable loop) throws InterruptedException {
    Task.start(loop::run).join();
    Thread.sleep(10);
    return 1;
  }

  private static void spinWithChecks() {
    long start = System.nanoTime();
    while (System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }

  /** The agent is told to exclude this class. */
  static final class Unchecked {
    private Unchecked() {}

    static void spin(long nanos) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < nanos) {
        Thread.onSpinWait();
      }
    }
  }

  /** A G cannot leave its M inside an initializer. Each copy of this class runs its own. */
  static final class Pinned {
    static {
      awaitRelease();
    }

    private Pinned() {}
  }

  static void awaitRelease() {
    GO_ON.acquireUninterruptibly();
  }

  private static long waitInAnInitializer() throws Exception {
    Task releaser =
        Task.start(
            () -> {
              Task.until(GO_ON::hasQueuedThreads);
              GO_ON.release();
            });
    try (InputStream in = Soak.class.getResourceAsStream("SchedulerWork$Pinned.class")) {
      MethodHandles.lookup().defineHiddenClass(in.readAllBytes(), true);
    }
    releaser.join();
    Thread.sleep(20);
    return 1L - GO_ON.availablePermits();
  }

  /** Every other thread ends while locked, and takes its M with it. */
  private static long lockThreads(int units) throws InterruptedException {
    AtomicLong ran = new AtomicLong();
    for (int i = 0; i < units; i++) {
      boolean unlocks = i % 2 == 0;
      Task.start(
              () -> {
                Gmp.lockOsThread();
                Thread.sleep(2);
                Gmp.gosched();
                ran.incrementAndGet();
                if (unlocks) {
                  Gmp.unlockOsThread();
                }
              })
          .join();
    }
    return ran.get();
  }

  private static long channels(int units) {
    Chan<Integer> unbuffered = new Chan<>();
    Chan<Integer> buffered = new Chan<>(3);
    Mutex mutex = new Mutex();
    int[] sent = new int[1];
    WaitGroup senders = new WaitGroup();
    for (Chan<Integer> channel : List.of(unbuffered, buffered, unbuffered, buffered)) {
      senders.go(
          () -> {
            for (int i = 0; i < units / 4; i++) {
              mutex.lock();
              int next = sent[0]++;
              mutex.unlock();
              channel.send(next);
            }
          });
    }
    int[] seen = new int[units];
    for (int received = 0; received < units; ) {
      Select select =
          new Select()
              .receive(unbuffered, n -> seen[n]++)
              .receive(buffered, n -> seen[n]++)
              .timeout(Duration.ofMillis(1), () -> {});
      received += select.run() < 2 ? 1 : 0;
    }
    senders.await();
    return Arrays.stream(seen).filter(times -> times == 1).count();
  }

  /** Leaves the number of Ps under test for a tenth of the time. */
  private static long resize() throws InterruptedException {
    int other = 1 + ThreadLocalRandom.current().nextInt(PROCS + 2);
    assertEquals(PROCS, Gmp.procs(other));
    Thread.sleep(10);
    assertEquals(other, Gmp.procs(PROCS));
    Thread.sleep(90);
    return 1;
  }

  private static long stop() throws InterruptedException {
    AtomicLong ran = new AtomicLong();
    Gmp.stopTheWorld(ran::incrementAndGet);
    Thread.sleep(50);
    return ran.get();
  }
}
