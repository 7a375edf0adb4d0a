package gmp.runtime;

import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** How many OS threads a light load wakes, on a fake clock. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class ThriftTest {
  private static final int EVENTS = 200;

  private final SimulatedPlatform platform = new SimulatedPlatform(1);
  private Rig rig;
  private int answers;

  @BeforeEach
  void start() {
    platform.hasCpuClocks = true;
    rig = new Rig(platform, new Config(4, 10 * MS, true, 100));
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aGThatAnOsThreadWakesCostsOneM() {
    TestFiber waiter = repeat(TestFiber::awaitPermit);
    int wakes =
        wakesOfMs(
            () -> {
              rig.scheduler.waits().givePermit(waiter);
              platform.pause(MS);
            });
    assertTrue(wakes < EVENTS * 1.1, wakes + " wakes");
  }

  @Test
  void aTimerWakesNoSecondM() {
    repeat(g -> g.sleep(MS));
    int wakes = wakesOfMs(() -> platform.pause(MS));
    assertTrue(wakes < EVENTS / 10, wakes + " wakes");
  }

  @Test
  void norDoesAGThatWaitsSoonAfterWakingAnother() {
    TestFiber worker = repeat(TestFiber::awaitPermit);
    repeat(
        g -> {
          g.sleep(6 * MS);
          rig.scheduler.waits().givePermit(worker);
        });
    int wakes = wakesOfMs(() -> platform.pause(6 * MS));
    assertTrue(wakes < EVENTS / 10, wakes + " wakes");
  }

  @Test
  void aWakerThatRunsOnAfterAllIsNoLongerTrusted() {
    TestFiber worker = repeat(TestFiber::awaitPermit);
    rig.join(
        rig.go(
            g -> {
              while (!WakerHabits.isTrusted(g.g())) {
                rig.scheduler.waits().givePermit(worker);
                g.sleep(MS);
              }
              long first = awaitAnswerWithoutWaiting(g, worker);
              assertTrue(first < 6 * MS, "the first answer took " + first + " ns");
              for (int i = 0; i < 20; i++) {
                g.sleep(MS);
                long took = awaitAnswerWithoutWaiting(g, worker);
                assertTrue(took < MS / 2, "answer " + i + " took " + took + " ns");
              }
            }));
  }

  @Test
  void shortSystemCallsSeldomHurrySysmon() {
    for (int i = 0; i < 8; i++) {
      repeat(
          g -> {
            g.syscall(() -> platform.pause(2_000));
            platform.pause(50_000);
            g.giveWay(SwitchReason.YIELD);
          });
    }
    platform.pause(50 * MS);
    TestPlatform.Carrier sysmon = (TestPlatform.Carrier) rig.scheduler.pace.thread;
    int before = sysmon.parks.get();
    platform.pause(100 * MS);
    int rounds = sysmon.parks.get() - before;
    assertTrue(rounds < 50, rounds + " rounds in 100 ms");
  }

  private long awaitAnswerWithoutWaiting(TestFiber g, TestFiber worker) {
    int before = answers;
    long began = rig.scheduler.now();
    rig.scheduler.waits().givePermit(worker);
    g.deafUntil(() -> answers > before);
    return rig.scheduler.now() - began;
  }

  private TestFiber repeat(Consumer<TestFiber> step) {
    return rig.go(
        g -> {
          while (true) {
            step.accept(g);
            answers++;
          }
        });
  }

  /** Counts over a second series of events, so that habits have been learnt. */
  private int wakesOfMs(Runnable event) {
    int before = 0;
    for (int i = 0; i < 2 * EVENTS; i++) {
      before = i == EVENTS ? platform.wakesOfMs.get() : before;
      event.run();
    }
    assertTrue(answers > EVENTS, answers + " answers");
    return platform.wakesOfMs.get() - before;
  }
}
