package gmp.runtime;

import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gs that wait beside Gs that compute. The clock is fake, so the times are the policy's own. */
@ParameterizedClass(name = "pinned={0}")
@ValueSource(booleans = {false, true})
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class LongRunnersTest {
  private static final long SLICE = 10 * MS;
  private static final long STEP = MS / 10;
  private static final int FD = 3;

  /** Whether the Gs that wait are pinned. */
  @Parameter boolean pinned;

  private final SimulatedPlatform platform = new SimulatedPlatform(1);
  private Rig rig;

  /** The steps that each long runner has made. */
  private long[] steps;

  private int answers;

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aReadySocketDoesNotWaitForSlices() {
    startBesideLongRunners(1, 6, index -> {});
    rig.attachPoller();
    answerEach(g -> rig.awaitEdge(g, FD, false, Scheduler.NEVER));
    assertPrompt(() -> rig.poller.edge(FD, false));
  }

  @Test
  void norDoesAGThatAnOsThreadWakes() {
    startBesideLongRunners(2, 6, index -> {});
    TestFiber waiter = answerEach(TestFiber::awaitPermit);
    assertPrompt(() -> rig.scheduler.waits().givePermit(waiter));
  }

  @Test
  void norDoesAGThatReturnsFromASystemCall() {
    startBesideLongRunners(1, 6, index -> {});
    TestPlatform.Gate call = platform.newGate();
    answerEach(g -> g.syscall(() -> call.await(Long.MAX_VALUE)));
    assertPrompt(call::open);
  }

  @Test
  void oneWakeUpDoesNotDisturbEveryP() {
    startBesideLongRunners(8, 8, index -> {});
    TestFiber waiter = answerEach(TestFiber::awaitPermit);
    long before = rig.count(Counter.PREEMPTIONS);
    long began = platform.nanoTime();
    for (int i = 0; i < 40; i++) {
      timeAnswer(() -> rig.scheduler.waits().givePermit(waiter));
    }
    long wholeSlices = 8 * (platform.nanoTime() - began) / SLICE;
    long early = rig.count(Counter.PREEMPTIONS) - before - wholeSlices;
    assertTrue(early <= 40, early + " slices ended early for 40 wake-ups");
  }

  @Test
  void askingOnePLeavesTheChecksOfTheOthersInline() {
    int[] stepsLeftAlone = {0};
    startBesideLongRunners(
        8,
        8,
        index -> {
          long asked = platform.armedThreads;
          if (asked != 0 && (asked >>> platform.currentM().thread.id() & 1) == 0) {
            stepsLeftAlone[0]++;
          }
        });
    TestFiber waiter = answerEach(TestFiber::awaitPermit);
    stepsLeftAlone[0] = 0;
    assertPrompt(() -> rig.scheduler.waits().givePermit(waiter));
    assertTrue(stepsLeftAlone[0] > 0, "every thread was asked whenever one was");
  }

  @Test
  void aLongRunnerThatKeepsWakingAnotherGKeepsItsShare() {
    TestFiber[] consumer = new TestFiber[1];
    startBesideLongRunners(
        1,
        3,
        index -> {
          if (index == 0 && consumer[0] != null) {
            rig.scheduler.waits().givePermit(consumer[0]);
          }
        });
    consumer[0] = answerEach(TestFiber::awaitPermit);
    double[] shares = sharesOver(30 * SLICE);
    assertTrue(answers > 50, answers + " answers");
    for (double share : shares) {
      assertEquals(1.0 / 3, share, 0.1, Arrays.toString(shares));
    }
  }

  @Test
  void longRunnersGetHalfOfAPThatOthersWouldFill() {
    startBesideLongRunners(1, 2, index -> {});
    for (int i = 0; i < 20; i++) {
      rig.go(
          g -> {
            while (true) {
              platform.pause(2 * MS);
              g.giveWay(SwitchReason.YIELD);
            }
          });
    }
    double[] shares = sharesOver(60 * SLICE);
    for (double share : shares) {
      assertEquals(0.25, share, 0.08, Arrays.toString(shares));
    }
  }

  @Test
  void aLightLongRunnerDoesNotWaitForTheHeavyOnes() {
    startBesideLongRunners(1, 4, index -> {});
    TestFiber waiter =
        answerEach(
            g -> {
              g.busyFor(2 * MS);
              g.awaitPermit();
            });
    int asLongRunner = 0;
    for (int i = 0; i < 60; i++) {
      platform.pause(SLICE / 2);
      long took = timeAnswer(() -> rig.scheduler.waits().givePermit(waiter));
      assertTrue(took < 2 * SLICE, "answer " + i + " took " + took + " ns");
      asLongRunner += took > 2 * MS ? 1 : 0;
    }
    assertTrue(asLongRunner > 10, "it was a long runner " + asLongRunner + " times");
  }

  @Test
  void aYieldLetsALongRunnerRun() {
    startBesideLongRunners(1, 1, index -> {});
    rig.join(
        rig.go(
            g -> {
              for (SwitchReason how :
                  new SwitchReason[] {
                    SwitchReason.YIELD, SwitchReason.GOSCHED, SwitchReason.YIELD
                  }) {
                long before = steps[0];
                g.giveWay(how);
                assertTrue(steps[0] > before, how + " came straight back");
              }
            }));
  }

  @Test
  void aGThatHasRestedGetsAWholeSliceAgain() {
    start(1);
    rig.join(
        rig.go(
            g -> {
              g.busyFor(3 * SLICE);
              assertTrue(g.g().ranWholeSlice);
              g.sleep(100 * SLICE);
              TestFiber other = rig.go(ignored -> {});
              long began = rig.scheduler.now();
              g.busyUntil(other::isDone);
              assertTrue(rig.scheduler.now() - began >= SLICE);
            }));
  }

  @ParameterizedTest(name = "in turns of {0} us")
  @ValueSource(ints = {20, 500})
  void aReadySocketDoesNotWaitForGsThatComputeBetweenWaits(int micros) {
    start(2);
    for (int pair = 0; pair < 6; pair++) {
      var unused = new PingPong(rig, g -> computeAndCheck(g, micros * 1_000L), () -> false);
    }
    platform.pause(40 * SLICE);
    rig.pinned = pinned;
    rig.attachPoller();
    answerEach(g -> rig.awaitEdge(g, FD, false, Scheduler.NEVER));
    assertPrompt(() -> rig.poller.edge(FD, false));
  }

  private void computeAndCheck(TestFiber g, long nanos) {
    platform.pause(nanos);
    g.check();
  }

  @Test
  void norForALongRunnerThatReachesNoCheck() {
    rig = new Rig(platform, new Config(1, SLICE, true, 100));
    rig.pinned = pinned;
    TestFiber waiter = answerEach(TestFiber::awaitPermit);
    rig.go(g -> g.deafUntil(() -> false));
    platform.pause(3 * SLICE);
    long took = timeAnswer(() -> rig.scheduler.waits().givePermit(waiter));
    assertTrue(took < 7 * MS, "the answer took " + took + " ns");
    assertEquals(1, rig.count(Counter.ASYNC_PREEMPTIONS));
  }

  @Test
  void aLongRunnerLetsInTheGThatItWakes() {
    start(1);
    TestFiber waiter = answerEach(TestFiber::awaitPermit);
    rig.join(
        rig.go(
            g -> {
              g.busyFor(3 * SLICE);
              for (int i = 1; i <= 100; i++) {
                platform.pause(STEP);
                rig.scheduler.courtesies().unpark(waiter);
                assertEquals(i, answers);
              }
            }));
  }

  @Test
  void aQueueThatNeverEmptiesDoesNotKeepTheNetworkWaiting() {
    start(1);
    for (int i = 0; i < 4; i++) {
      rig.go(
          g -> {
            while (true) {
              platform.pause(5_000);
              g.giveWay(SwitchReason.YIELD);
            }
          });
    }
    rig.pinned = pinned;
    rig.attachPoller();
    answerEach(g -> rig.awaitEdge(g, FD, false, Scheduler.NEVER));
    for (int i = 0; i < 20; i++) {
      long took = timeAnswer(() -> rig.poller.edge(FD, false));
      assertTrue(took < 3 * MS, "answer " + i + " took " + took + " ns");
    }
  }

  private void start(int procs) {
    rig = new Rig(platform, new Config(procs, SLICE, false, 100));
  }

  private void startBesideLongRunners(int procs, int count, IntConsumer eachStep) {
    start(procs);
    steps = new long[count];
    TestFiber[] all = new TestFiber[count];
    for (int i = 0; i < count; i++) {
      int index = i;
      all[i] =
          rig.go(
              g -> {
                while (true) {
                  platform.pause(STEP);
                  steps[index]++;
                  eachStep.accept(index);
                  g.check();
                }
              });
    }
    rig.await(
        "all are long runners",
        () -> Arrays.stream(all).allMatch(fiber -> fiber.g() != null && fiber.g().ranWholeSlice));
    rig.pinned = pinned;
  }

  /** Starts a G that counts its wake-ups, and lets sysmon forget that it had to make way for it. */
  private TestFiber answerEach(Consumer<TestFiber> wait) {
    TestFiber waiter =
        rig.go(
            g -> {
              while (true) {
                wait.accept(g);
                answers++;
              }
            });
    platform.pause(12 * SLICE);
    return waiter;
  }

  /** The first event waits for sysmon's next round, and sysmon then looks more often. */
  private void assertPrompt(Runnable event) {
    long first = timeAnswer(event);
    assertTrue(first < 7 * MS, "the first answer took " + first + " ns");
    for (int i = 0; i < 30; i++) {
      long took = timeAnswer(event);
      assertTrue(took < 2 * MS, "answer " + i + " took " + took + " ns");
    }
  }

  private long timeAnswer(Runnable event) {
    platform.pause(platform.anyTime(20, 22));
    int before = answers;
    long began = platform.nanoTime();
    event.run();
    rig.await("the G answers", () -> answers > before);
    return platform.nanoTime() - began;
  }

  /** Each long runner's part of one P's time. */
  private double[] sharesOver(long nanos) {
    Arrays.fill(steps, 0);
    platform.pause(nanos);
    return Arrays.stream(steps).mapToDouble(count -> (double) (count * STEP) / nanos).toArray();
  }
}
