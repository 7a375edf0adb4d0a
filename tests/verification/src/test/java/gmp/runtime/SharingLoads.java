package gmp.runtime;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** The simulated programs whose writes {@link Sharing} counts. */
final class SharingLoads {
  private static final int ROUNDS = 48;

  private SharingLoads() {}

  /** Each P has a G that starts a child, and waits for it on a descriptor with a time-out. */
  static Map<String, Double> busy(int procs) {
    AtomicReference<Map<String, Double>> rates = new AtomicReference<>();
    AtomicInteger arrivals = new AtomicInteger();
    try (Rig rig = new Rig(new SimulatedPlatform(1), new Config(procs, Rig.HOUR, false, 10_000))) {
      rig.attachPoller();
      for (int i = 0; i < procs; i++) {
        int fd = 2 * i;
        rig.go(
            g -> {
              meet(g, arrivals, procs, () -> {});
              // As on a server, some connection is always quiet.
              rig.go(quiet -> rig.awaitEdge(quiet, fd + 1, false, Scheduler.NEVER));
              g.giveWay(SwitchReason.YIELD);
              serve(rig, g, fd);
              meet(g, arrivals, 2 * procs, () -> Sharing.begin(rig));
              for (int round = 0; round < ROUNDS; round++) {
                serve(rig, g, fd);
              }
              meet(g, arrivals, 3 * procs, () -> rates.set(Sharing.end()));
              rig.scheduler.netPoll().release(fd + 1, false);
            });
      }
      rig.joinAll();
    }
    return rates.get();
  }

  private static void serve(Rig rig, TestFiber g, int fd) {
    rig.open(fd);
    rig.go(child -> rig.scheduler.netPoll().release(fd, false));
    rig.awaitEdge(g, fd, false, Rig.HOUR);
  }

  /** A barrier at which each G keeps its P. */
  private static void meet(TestFiber g, AtomicInteger arrivals, int total, Runnable byTheLast) {
    if (arrivals.incrementAndGet() == total) {
      byTheLast.run();
    }
    g.deafUntil(() -> arrivals.get() >= total);
  }

  /** A tree of Gs that compute and sleep by turns, so that Ps keep stealing and going idle. */
  static Map<String, Double> uneven(int procs) {
    SimulatedPlatform platform = new SimulatedPlatform(1);
    try (Rig rig = new Rig(platform, new Config(procs, 10 * Rig.MS, true, 10_000))) {
      Sharing.begin(rig);
      fork(rig, platform, 8 * procs);
      rig.joinAll();
      return Sharing.end();
    }
  }

  private static void fork(Rig rig, SimulatedPlatform platform, int count) {
    if (count == 0) {
      return;
    }
    rig.go(
        g -> {
          fork(rig, platform, count / 2);
          fork(rig, platform, (count - 1) / 2);
          for (int round = 0; round < 4; round++) {
            platform.pause(platform.anyTime(14, 17));
            g.check();
            g.sleep(platform.anyTime(16, 20));
          }
        });
  }
}
