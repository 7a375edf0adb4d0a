package gmp.runtime;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs each test on real threads twice: with stacks that leave their Ms, and with pinned ones. A
 * test with a counterpart in Go's proc_test.go has that one's name.
 */
@ParameterizedClass(name = "pinned={0}")
@ValueSource(booleans = {false, true})
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SchedulerTestBase {
  static final long SLICE = 2 * Rig.MS;
  static final int MANY_THREADS = 10_000;

  @Parameter boolean pinned;

  /** Ends a test's endless loops. */
  final AtomicBoolean over = new AtomicBoolean();

  Rig rig;
  Scheduler scheduler;

  /** Slices end, but only at checks, so async preemption cannot hide a fault in those. */
  void start(int procs) {
    start(new Config(procs, SLICE, false, MANY_THREADS));
  }

  /** No slice ends, so preemption cannot hide a fault in waking or stealing. */
  void startWithoutSlices(int procs) {
    start(new Config(procs, Rig.HOUR, false, MANY_THREADS));
  }

  void startAsync(int procs) {
    start(new Config(procs, SLICE, true, MANY_THREADS));
  }

  void start(Config config) {
    rig = new Rig(new RealTimePlatform(), config);
    rig.pinned = pinned;
    scheduler = rig.scheduler;
  }

  /** Starts a G that runs, with checks, until the test is over; returns once it has begun. */
  TestFiber hog() {
    AtomicBoolean began = new AtomicBoolean();
    TestFiber hog =
        rig.go(
            g -> {
              began.set(true);
              g.busyUntil(over::get);
            });
    rig.await("the hog runs", began::get);
    return hog;
  }

  /** Starts a G that repeats {@code step} until the test is over. */
  TestFiber repeat(Consumer<TestFiber> step) {
    return rig.go(
        g -> {
          while (!over.get()) {
            step.accept(g);
            g.check();
          }
        });
  }

  /** Runs a G that needs its timer {@code times} times. */
  void sleepRepeatedly(int times) {
    rig.join(
        rig.go(
            g -> {
              for (int i = 0; i < times; i++) {
                g.sleep(Rig.MS);
              }
            }));
  }

  @AfterEach
  void everyGEndsAndEveryPIdles() {
    over.set(true);
    try (Rig closing = rig) {
      closing.joinAll();
      closing.awaitIdle();
    }
  }
}
