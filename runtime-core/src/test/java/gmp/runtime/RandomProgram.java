package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * A seeded program for a simulated machine. Each wait in it ends only by the wake-up meant for it,
 * so the program finishes unless the scheduler loses one. Only one thread runs at a time, so its
 * fields need no guard.
 */
final class RandomProgram {
  private final Rig rig;
  private final Scheduler scheduler;
  private final SimulatedPlatform platform;
  private final Random random;
  private final int mostProcs;
  private final boolean threadsAreScarce;
  private final List<Consumer<TestFiber>> steps = new ArrayList<>();
  private final int stepsPerG;
  private int spawnsLeft;
  private int outsiders;
  private int nextFd;
  private boolean stopUnderWay;

  RandomProgram(Rig rig, SimulatedPlatform platform, int gs, boolean threadsAreScarce) {
    this.rig = rig;
    this.scheduler = rig.scheduler;
    this.platform = platform;
    this.random = platform.random;
    this.mostProcs = Math.max(4, scheduler.procs());
    this.threadsAreScarce = threadsAreScarce;
    this.spawnsLeft = gs;
    this.stepsPerG = 2 + random.nextInt(gs > 100 ? 4 : 12);
    // Each seed uses only some kinds of step, since a mix of all would paper over a lost wake-up.
    int keepOdds = 1 + random.nextInt(4);
    steps.add(this::spawnSome);
    for (Consumer<TestFiber> step : allSteps()) {
      if (random.nextInt(keepOdds) == 0) {
        steps.add(step);
      }
    }
  }

  private List<Consumer<TestFiber>> allSteps() {
    return List.of(
        g -> compute(g, platform.anyTime(10, 23)),
        g -> platform.pause(platform.anyTime(10, 24)),
        g -> g.giveWay(random.nextBoolean() ? SwitchReason.YIELD : SwitchReason.GOSCHED),
        this::sleep,
        this::awaitSignal,
        this::awaitPermit,
        this::awaitInterrupt,
        this::awaitDescriptor,
        this::awaitMonitor,
        this::raceATimer,
        this::rally,
        g -> g.syscall(() -> platform.pause(platform.anyTime(8, 25))),
        g -> g.blockingSyscall(() -> platform.pause(platform.anyTime(10, 26))),
        g -> g.blockInJvm(() -> platform.pause(platform.anyTime(10, 24))),
        g -> g.stall(platform.anyTime(14, 24)),
        g -> g.syscall(() -> g.stall(platform.anyTime(14, 24))),
        this::dedicateThread,
        this::declaredSyscall,
        this::criticalSection,
        g -> g.pinned = !g.pinned,
        this::lockOrUnlock,
        g -> disturbTheWorld(),
        g -> later(this::disturbTheWorld),
        g -> later(this::spawn));
  }

  /** Runs the program, and then checks that the scheduler has come to rest. */
  void run() {
    if (random.nextBoolean()) {
      rig.attachPoller();
    } else {
      nextFd = -1;
    }
    for (int roots = 1 + random.nextInt(1 + spawnsLeft / 4); roots > 0; roots--) {
      spawn();
    }
    rig.await("the program ends", () -> outsiders == 0 && rig.ledger.live.get() == 0);
    rig.awaitIdle();
    assertEquals(Scheduler.NEVER, scheduler.ps.earliestTimer(), "a timer is left");
    assertFalse(scheduler.netPoll().hasWaiters(), "a waiter is left");
    rig.await("the checks are disarmed", () -> platform.armedThreads == 0);
    rig.await("no G is listed", () -> scheduler.fibers().isEmpty());
  }

  private void spawn() {
    if (spawnsLeft-- > 0) {
      rig.go(this::live);
    }
  }

  private void live(TestFiber g) {
    for (int left = 1 + random.nextInt(stepsPerG); left > 0; left--) {
      steps.get(random.nextInt(steps.size())).accept(g);
      g.check();
    }
    if (random.nextBoolean()) {
      spawnSome(g);
    }
  }

  private void spawnSome(TestFiber parent) {
    for (int i = random.nextInt(random.nextInt(16) == 0 ? 300 : 4); i >= 0; i--) {
      spawn();
      parent.check();
    }
  }

  /** Has a thread that the scheduler does not know do something, sooner or later. */
  private void later(Runnable action) {
    outsiders++;
    platform.startActor(
        "outsider",
        () -> {
          platform.pause(platform.anyTime(0, 24));
          action.run();
          outsiders--;
        });
  }

  /** Has an outsider or another G do what {@code waiter} is about to wait for. */
  private void elsewhere(TestFiber waiter, Runnable action) {
    if (mayWaitForAG(waiter) && random.nextBoolean()) {
      rig.go(g -> action.run());
    } else {
      later(action);
    }
  }

  /** A G that keeps the last thread while it waits for a G without one is a real deadlock. */
  private boolean mayWaitForAG(TestFiber waiter) {
    return !threadsAreScarce || !(waiter.pinned || waiter.g().isLocked());
  }

  private void compute(TestFiber g, long nanos) {
    long end = scheduler.deadlineAfter(nanos);
    platform.pause(nanos % 50_000);
    g.busyUntil(() -> scheduler.now() >= end);
  }

  private void sleep(TestFiber g) {
    long deadline = scheduler.deadlineAfter(platform.anyTime(8, 26));
    scheduler.waits().sleep(g, deadline);
    assertTrue(scheduler.now() >= deadline, "a sleep ended early");
  }

  /** No deadline, one that the program never reaches, or one that races with the waker. */
  private long anyDeadline() {
    return switch (random.nextInt(4)) {
      case 0 -> scheduler.deadlineAfter(Rig.HOUR);
      case 1 -> scheduler.deadlineAfter(platform.anyTime(8, 24));
      default -> Scheduler.NEVER;
    };
  }

  /** Waits, by repeating {@code wait}, for an event that is followed by {@code wake}. */
  private void meet(TestFiber g, Runnable wait, Runnable wake) {
    AtomicBoolean happened = new AtomicBoolean();
    elsewhere(
        g,
        () -> {
          happened.set(true);
          wake.run();
        });
    while (!happened.get()) {
      wait.run();
    }
  }

  private void awaitSignal(TestFiber g) {
    meet(
        g,
        () -> scheduler.waits().park(g, WaitReason.SELECT, anyDeadline()),
        () -> scheduler.waits().wake(g));
  }

  private void awaitPermit(TestFiber g) {
    meet(
        g,
        () -> scheduler.waits().awaitPermit(g, anyDeadline()),
        () -> scheduler.waits().givePermit(g));
  }

  private void awaitInterrupt(TestFiber g) {
    elsewhere(
        g,
        () -> {
          g.interrupted = true;
          scheduler.waits().wake(g);
        });
    g.sleep(Rig.HOUR);
    g.interrupted = false;
  }

  private void awaitDescriptor(TestFiber g) {
    if (nextFd < 0) {
      return;
    }
    int fd = nextFd++;
    boolean write = random.nextBoolean();
    // The fake poller, unlike a real one, does not report what came before registration.
    rig.open(fd);
    Runnable edge = () -> rig.poller.edge(fd, write);
    Runnable close = () -> scheduler.netPoll().release(fd, write);
    meet(g, () -> rig.awaitEdge(g, fd, write, anyDeadline()), random.nextInt(4) > 0 ? edge : close);
  }

  private void awaitMonitor(TestFiber g) {
    if (!g.pinned) {
      Runnable unblock = () -> scheduler.waits().unblock(g);
      g.blockOnMonitor(random.nextInt(4) == 0 ? unblock : () -> later(unblock));
    }
  }

  private void raceATimer(TestFiber g) {
    AtomicInteger fired = new AtomicInteger();
    Timer timer =
        new ActionTimer(
            () -> {
              assertEquals(1, fired.incrementAndGet(), "a timer fired twice, or after its stop");
              scheduler.waits().wake(g);
            });
    assertTrue(
        scheduler.startTimer(g.m(), timer, scheduler.deadlineAfter(platform.anyTime(8, 22))));
    compute(g, platform.anyTime(8, 20));
    if (random.nextBoolean() && scheduler.stopTimer(timer)) {
      assertEquals(1, fired.incrementAndGet(), "a timer that had fired was stopped");
    }
    g.parkUntil(() -> fired.get() > 0);
  }

  /** A runnext chain of permits with a new G. */
  private void rally(TestFiber g) {
    if (!mayWaitForAG(g)) {
      return;
    }
    int strokes = 2 * (1 + random.nextInt(20));
    AtomicInteger played = new AtomicInteger();
    TestFiber partner = rig.go(other -> play(other, g, played, 1, strokes));
    play(g, partner, played, 0, strokes);
  }

  private void play(TestFiber g, TestFiber partner, AtomicInteger played, int first, int strokes) {
    for (int stroke = first; stroke < strokes; stroke += 2) {
      g.pinned ^= !threadsAreScarce && random.nextInt(4) == 0;
      while (played.get() != stroke) {
        g.awaitPermit();
      }
      played.incrementAndGet();
      scheduler.courtesies().unpark(partner);
    }
  }

  private void declaredSyscall(TestFiber g) {
    scheduler.syscalls().enterDeclared(g.m());
    compute(g, platform.anyTime(10, 22));
    if (random.nextBoolean()) {
      sleep(g);
    }
    scheduler.syscalls().exitDeclared(g.m());
  }

  private void criticalSection(TestFiber g) {
    g.critical = true;
    compute(g, platform.anyTime(10, 22));
    g.critical = false;
  }

  private void dedicateThread(TestFiber g) {
    if (!g.m().dedicated) {
      g.dedicateOsThread();
    }
  }

  private void lockOrUnlock(TestFiber g) {
    if (g.g().threadLocks > (g.m().dedicated ? 1 : 0)) {
      g.unlockOsThread();
    } else {
      g.lockOsThread();
    }
  }

  /** One at a time: a second stopper would wait at a real monitor, with the baton. */
  private void disturbTheWorld() {
    if (stopUnderWay) {
      return;
    }
    stopUnderWay = true;
    if (random.nextBoolean()) {
      scheduler.resize(1 + random.nextInt(mostProcs));
    } else {
      scheduler.stopTheWorld(() -> platform.pause(platform.anyTime(8, 21)));
    }
    stopUnderWay = false;
  }
}
