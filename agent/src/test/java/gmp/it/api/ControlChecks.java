package gmp.it.api;

import static gmp.it.api.SyncChecks.inGoroutine;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Chan;
import gmp.Gmp;
import gmp.Mutex;
import gmp.Select;
import gmp.WaitGroup;
import gmp.testing.Check;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** The scheduler's controls. A check with the name of one of Go's tests shows the same property. */
final class ControlChecks {
  private ControlChecks() {}

  /** Goroutines that repeat a step until they are closed. */
  private static final class Load implements AutoCloseable {
    private final WaitGroup running = new WaitGroup();
    private volatile boolean over;

    Load(int goroutines, Runnable step) {
      for (int i = 0; i < goroutines; i++) {
        running.go(
            () -> {
              while (!over) {
                step.run();
              }
            });
      }
    }

    @Override
    public void close() {
      over = true;
      running.await();
    }
  }

  @Check(seconds = 60)
  static void stopTheWorldDeadlock() throws Exception {
    Runnable spawn = () -> inGoroutine(() -> {});
    try (var spawners = new Load(2, spawn)) {
      Task stopper = Task.start(() -> repeat(50, () -> Gmp.stopTheWorld(() -> {})));
      for (int i = 0; i < 50; i++) {
        Gmp.procs(1 + i % 4);
      }
      stopper.join();
    }
  }

  @Check
  static void aStopHaltsBusyGoroutinesAndSurvivesAnException() throws Exception {
    Gmp.procs(3);
    AtomicLong steps = new AtomicLong();
    // Yielding, since a G whose OS thread is kept off the CPU would be set adrift before its check.
    try (var load = new Load(4, () -> steps.addAndGet(yieldOnce()))) {
      Task.until(() -> steps.get() > 1_000);
      long[] moved = {0};
      Runnable watch =
          () -> {
            long before = steps.get();
            new Chan<>().tryReceive(Duration.ofMillis(50));
            moved[0] = steps.get() - before;
            throw new ArithmeticException();
          };
      assertThrows(ArithmeticException.class, () -> Gmp.stopTheWorld(watch));
      assertTrue(moved[0] <= 4, "steps while stopped: " + moved[0]);
      long after = steps.get();
      Task.until(() -> steps.get() > after + 1_000);
    }
  }

  /** If a goroutine could stop while it holds the channel's lock, this would never end. */
  @Check(seconds = 60)
  static void aStopperCanUseAChannelThatIsInHeavyUse() {
    Gmp.procs(4);
    Chan<Integer> a = new Chan<>(1);
    Chan<Integer> b = new Chan<>(1);
    Runnable churn =
        () -> new Select().receive(a, v -> {}).receive(b, v -> {}).orElse(() -> b.trySend(1)).run();
    try (var load = new Load(4, churn)) {
      repeat(40, () -> Gmp.stopTheWorld(() -> assertTrue(a.trySend(1) || a.size() <= 1)));
    }
  }

  @Check(seconds = 60)
  static void aResizeLosesNoGoroutineAndNoTimer() {
    Gmp.procs(8);
    AtomicInteger naps = new AtomicInteger();
    WaitGroup sleepers = new WaitGroup();
    Runnable nap = () -> naps.addAndGet(new Select().timeout(millis(3), () -> {}).run() + 1);
    repeat(100, () -> sleepers.go(() -> repeat(20, nap)));
    for (int procs = 8, next = 1; !sleepers.await(millis(2)); next = next * 3 % 7) {
      assertEquals(procs, Gmp.procs(next));
      assertEquals(next, Gmp.procs());
      procs = next;
    }
    assertEquals(2_000, naps.get());
  }

  @Check
  static void bigGomaxprocs() {
    Gmp.procs(1024);
    inGoroutine(() -> assertEquals(1024, Gmp.stats().get("procs")));
    assertThrows(IllegalArgumentException.class, () -> Gmp.procs(1025));
    assertThrows(IllegalArgumentException.class, () -> Gmp.procs(0));
    assertEquals(1024, Gmp.procs(2));
  }

  @Check
  static void yieldProgressAndYieldLockedProgress() throws Exception {
    Gmp.procs(1);
    Runnable locked =
        () -> {
          Gmp.lockOsThread();
          Gmp.gosched();
          Gmp.unlockOsThread();
        };
    for (Runnable step : List.of(Gmp::gosched, locked)) {
      AtomicInteger steps = new AtomicInteger();
      try (var load = new Load(1, () -> run(step, steps))) {
        Task.until(() -> steps.get() > 100);
      }
    }
  }

  @Check
  static void timerFairnessAndPingPongHog() throws Exception {
    Gmp.procs(1);
    Chan<Integer> ball = new Chan<>();
    AtomicInteger hits = new AtomicInteger();
    Runnable hit =
        () ->
            new Select()
                .send(ball, 1, hits::incrementAndGet)
                .receive(ball, value -> {})
                .timeout(millis(10), () -> {})
                .run();
    try (var pair = new Load(2, hit)) {
      Task.until(() -> hits.get() > 1_000);
      repeat(5, () -> inGoroutine(Gmp::gosched));
    }
  }

  /** The sleeps leave the goroutine's thread free for others, unless the lock holds. */
  @Check
  static void lockOsThreadNestingAndBlockLocked() {
    Gmp.procs(2);
    try (var others = new Load(4, Gmp::gosched)) {
      inGoroutine(
          () -> {
            Gmp.unlockOsThread();
            Gmp.lockOsThread();
            Gmp.lockOsThread();
            Path mine = osThread();
            Gmp.unlockOsThread();
            for (int i = 0; i < 10; i++) {
              Gmp.gosched();
              Thread.sleep(1);
              inGoroutine(() -> assertNotEquals(mine, osThread()));
              assertEquals(mine, osThread());
            }
            Gmp.unlockOsThread();
            Gmp.unlockOsThread();
          });
    }
  }

  @Check
  static void lockOsThreadExit() throws Exception {
    Path[] task = new Path[1];
    inGoroutine(
        () -> {
          Gmp.lockOsThread();
          task[0] = osThread();
          assertTrue(Files.exists(task[0]));
        });
    Task.until(() -> !Files.exists(task[0]));
  }

  @Check
  static void numGoroutineAgreesWithTheDump() throws Exception {
    Task.until(() -> Gmp.numGoroutine() == 2); // Main and this check.
    Chan<Integer> never = new Chan<>();
    Chan<Integer> full = new Chan<>();
    Mutex mutex = new Mutex();
    WaitGroup gate = new WaitGroup();
    mutex.lock();
    gate.add(1);
    Gmp.go(never::receive);
    Gmp.go(() -> full.send(1));
    Gmp.go(new Select().receive(never, value -> {})::run);
    Gmp.go(mutex::lock);
    Gmp.go(gate::await);
    for (String reason :
        List.of("chan receive", "chan send", "select", "sync.Mutex.Lock", "sync.WaitGroup.Wait")) {
      Task.until(() -> Gmp.dump().contains("[" + reason));
    }
    assertEquals(7, Gmp.numGoroutine());
    assertEquals(7, Gmp.dump().lines().filter(line -> line.startsWith("goroutine ")).count());
    never.close();
    full.receive();
    mutex.unlock();
    gate.done();
    Task.until(() -> Gmp.numGoroutine() == 2);
  }

  /** The body spins with checks in it, so only a hand-off can let the other goroutine run. */
  @Check
  static void syscallHandsOffThePAndIsNotPreempted() throws Exception {
    Gmp.procs(1);
    AtomicBoolean ran = new AtomicBoolean();
    long handoffs = Gmp.stats().get("handoffs");
    Gmp.syscall(
        () -> {
          Gmp.go(() -> ran.set(true));
          while (!ran.get()) {
            Thread.onSpinWait();
          }
          return null;
        });
    assertTrue(Gmp.stats().get("handoffs") > handoffs);
  }

  @Check
  static void aSyscallMayParkAndMove() throws Exception {
    Gmp.procs(2);
    Chan<Integer> channel = new Chan<>();
    Gmp.go(() -> repeat(100, () -> channel.send(1)));
    for (int i = 0; i < 100; i++) {
      assertEquals(1, Gmp.syscall(channel::receive));
    }
    LockSupport.parkNanos(1);
    assertFalse(Gmp.dump().contains("[syscall"));
  }

  @Check
  static void aSyscallGoesOnAfterAYield() throws Exception {
    // The first dump reads classes, which would itself begin a system call.
    assertFalse(Gmp.dump().contains("[syscall"));
    assertTrue(Gmp.syscall(() -> yieldOnce() + Gmp.dump()).contains("[syscall"));
  }

  private static int yieldOnce() {
    Gmp.gosched();
    return 1;
  }

  private static void run(Runnable step, AtomicInteger count) {
    step.run();
    count.incrementAndGet();
  }

  private static void repeat(int times, Runnable step) {
    for (int i = 0; i < times; i++) {
      step.run();
    }
  }

  private static Duration millis(int millis) {
    return Duration.ofMillis(millis);
  }

  private static Path osThread() throws IOException {
    return Path.of("/proc").resolve(Files.readSymbolicLink(Path.of("/proc/thread-self")));
  }
}
