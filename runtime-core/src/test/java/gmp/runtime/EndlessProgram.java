package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Gs that repeat a habit for ever, none of which may starve. A program that ends, or that keeps
 * changing its ways, would let a starved G through in the end.
 */
final class EndlessProgram {
  /** How many times as long as a fair round of all the Gs one of them may take over a step. */
  private static final int ROUNDS_ALLOWED = 4;

  private static final int HELPERS = 4;
  private static final int MANY_THREADS = 10_000;

  private record Step(String name, Consumer<TestFiber> action) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final class Progress {
    String doing = "its start";
    long since;
  }

  private final SimulatedPlatform platform;
  private final Random random;
  private final Rig rig;
  private final long slice;
  private final List<List<Step>> habits = new ArrayList<>();
  private final List<Progress> progress = new ArrayList<>();
  private final int pinnedOdds;

  /** If so, no G may keep a thread for good: that would be the program's own fault. */
  private final boolean threadsAreScarce;

  private boolean stopUnderWay;

  private EndlessProgram(SimulatedPlatform platform, Rig rig) {
    this.platform = platform;
    this.random = platform.random;
    this.rig = rig;
    this.threadsAreScarce = rig.scheduler.config.maxThreads() < MANY_THREADS;
    this.pinnedOdds = List.of(2, 8, 1_000).get(random.nextInt(3));
    this.slice = rig.scheduler.config.sliceNanos();
  }

  static void run(long seed) {
    SimulatedPlatform platform = new SimulatedPlatform(seed);
    int procs = 1 + (int) (seed % 3);
    int maxThreads = seed % 5 == 0 ? procs + (int) (seed % 2) : MANY_THREADS;
    Config config = new Config(procs, 4 * Rig.MS, seed % 4 > 0, maxThreads);
    platform.cpus = procs + (seed % 7 == 0 ? 1 : 0);
    platform.hasCpuClocks = true;
    try (Rig rig = new Rig(platform, config)) {
      rig.attachPoller();
      new EndlessProgram(platform, rig).watch("seed " + seed + ", " + config);
    }
  }

  private void watch(String setting) {
    for (int kinds = 1 + random.nextInt(2); kinds > 0; kinds--) {
      List<Step> habit = new ArrayList<>(List.of(anyWork()));
      for (int more = random.nextInt(3); more > 0; more--) {
        habit.add(anyStep());
      }
      habits.add(habit);
      for (int copies = 1 + random.nextInt(5); copies > 0; copies--) {
        start(habit);
      }
    }
    // Light enough to leave the others' pattern as it is.
    start(List.of(sleep(slice)));
    start(List.of(awaitSocket(slice)));
    start(List.of(awaitOutsider(slice)));
    start(List.of(syscall(slice)));

    long limit = slice * progress.size() * ROUNDS_ALLOWED;
    while (rig.scheduler.now() < 2 * limit) {
      platform.pause(slice);
      for (Progress each : progress) {
        long took = rig.scheduler.now() - each.since;
        assertTrue(
            took < limit, () -> "a G starved at " + each.doing + ": " + setting + ", " + habits);
      }
    }
  }

  private void start(List<Step> habit) {
    Progress mine = new Progress();
    progress.add(mine);
    rig.pinned = !threadsAreScarce && random.nextInt(pinnedOdds) == 0;
    rig.go(
        g -> {
          while (true) {
            for (Step step : habit) {
              mine.doing = step.name;
              mine.since = rig.scheduler.now();
              step.action.accept(g);
            }
          }
        });
    rig.pinned = false;
  }

  /** Up to a slice. */
  private long anyLength() {
    return platform.anyTime(16, 22);
  }

  private Step anyWork() {
    long nanos = anyLength();
    return switch (random.nextInt(3)) {
      case 0 -> new Step("compute " + nanos, g -> g.busyFor(nanos));
      case 1 -> new Step("compute without checks " + nanos, g -> computeDeaf(g, nanos));
      default -> new Step("hand over " + nanos, g -> handOver(g, nanos));
    };
  }

  private Step anyStep() {
    long nanos = anyLength();
    return switch (random.nextInt(15)) {
      case 0, 1 -> sleep(nanos);
      case 2 -> awaitSocket(nanos);
      case 3 -> awaitOutsider(nanos);
      case 4 -> syscall(nanos);
      case 5 -> new Step("yield", g -> g.giveWay(SwitchReason.YIELD));
      case 6 -> new Step("gosched", g -> g.giveWay(SwitchReason.GOSCHED));
      case 7 -> new Step("await a monitor " + nanos, g -> awaitMonitor(g, nanos));
      case 8 -> new Step("block " + nanos, g -> g.blockInJvm(() -> platform.pause(nanos)));
      case 9 -> new Step("lock or unlock the thread", this::lockOrUnlock);
      case 10 -> new Step("stop the world", g -> stopTheWorld());
      case 11 -> new Step("fan out " + nanos, g -> fanOut(g, nanos));
      case 12 -> new Step("page fault " + nanos, g -> g.stall(nanos));
      case 13 -> new Step("dedicate the thread", this::dedicateThread);
      default -> anyWork();
    };
  }

  /** Unless a check must follow, the next step may find a request unanswered. */
  private void computeDeaf(TestFiber g, long nanos) {
    platform.pause(nanos);
    if (nanos % 2 == 0 || threadsAreScarce || !rig.scheduler.config.async()) {
      g.check();
    }
  }

  /** Makes a runnext chain, with a new G that works and then wakes this one. */
  private void handOver(TestFiber g, long nanos) {
    rig.go(
        helper -> {
          platform.pause(nanos);
          rig.scheduler.waits().givePermit(g);
        });
    g.awaitPermit();
  }

  private void fanOut(TestFiber g, long nanos) {
    int[] left = {HELPERS};
    for (int i = 0; i < HELPERS; i++) {
      rig.go(
          helper -> {
            platform.pause(nanos / HELPERS);
            if (--left[0] == 0) {
              rig.scheduler.waits().wake(g);
            }
          });
    }
    g.parkUntil(() -> left[0] == 0);
  }

  private void awaitMonitor(TestFiber g, long nanos) {
    if (!g.pinned && !g.g().isLocked()) {
      g.blockOnMonitor(() -> later(nanos, () -> rig.scheduler.waits().unblock(g)));
    }
  }

  private void dedicateThread(TestFiber g) {
    if (!threadsAreScarce && !g.m().dedicated) {
      g.dedicateOsThread();
    }
  }

  private void lockOrUnlock(TestFiber g) {
    if (g.g().threadLocks > (g.m().dedicated ? 1 : 0)) {
      g.unlockOsThread();
    } else if (!threadsAreScarce) {
      g.lockOsThread();
    }
  }

  /** One at a time: a second stopper would wait at a real monitor, with the baton. */
  private void stopTheWorld() {
    if (!stopUnderWay) {
      stopUnderWay = true;
      rig.scheduler.stopTheWorld(() -> {});
      stopUnderWay = false;
    }
  }

  private Step sleep(long nanos) {
    return new Step("sleep " + nanos, g -> g.sleep(nanos));
  }

  private Step syscall(long nanos) {
    return new Step("system call " + nanos, g -> g.syscall(() -> g.stall(nanos)));
  }

  private Step awaitOutsider(long nanos) {
    return new Step(
        "await an OS thread " + nanos,
        g -> {
          later(nanos, () -> rig.scheduler.waits().givePermit(g));
          g.awaitPermit();
        });
  }

  private Step awaitSocket(long nanos) {
    return new Step(
        "await a socket " + nanos,
        g -> {
          int fd = (int) g.g().id();
          rig.open(fd);
          later(nanos, () -> rig.poller.edge(fd, false));
          rig.awaitEdge(g, fd, false, Scheduler.NEVER);
        });
  }

  private void later(long nanos, Runnable action) {
    platform.startActor(
        "outsider",
        () -> {
          platform.pause(nanos);
          action.run();
        });
  }
}
