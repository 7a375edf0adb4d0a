package gmp.runtime;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A running scheduler on a test platform, and the ways in which a test waits for it. */
final class Rig implements AutoCloseable {
  static final long MS = 1_000_000;
  static final long HOUR = 3_600_000 * MS;

  /** Long enough that only a hang reaches it. */
  private static final long TIME_OUT = 60_000 * MS;

  final TestPlatform platform;
  final Ledger ledger;
  final Scheduler scheduler;
  final FakePoller poller;

  /** Whether new fibers are pinned. */
  boolean pinned;

  Rig(TestPlatform platform, Config config) {
    this.platform = platform;
    ledger = new Ledger(platform);
    poller = new FakePoller(platform);
    scheduler = new Scheduler(config, platform);
    scheduler.observe(ledger);
    platform.serve(scheduler);
    scheduler.start();
  }

  TestFiber fiber(Consumer<TestFiber> body) {
    TestFiber fiber = new TestFiber(platform, scheduler, body);
    fiber.pinned = pinned;
    return fiber;
  }

  TestFiber go(Consumer<TestFiber> body) {
    TestFiber fiber = fiber(body);
    scheduler.spawn(fiber);
    return fiber;
  }

  void attachPoller() {
    scheduler.netPoll().attach(poller);
  }

  void awaitEdge(TestFiber fiber, int fd, boolean write, long deadline) {
    scheduler.netPoll().await(fiber, open(fd), write, deadline);
  }

  /** Registers {@code fd}, with this rig as its owner. */
  PollDescriptor open(int fd) {
    try {
      return scheduler.netPoll().open(fd, this);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  long count(Counter counter) {
    return scheduler.count(counter);
  }

  /** Waits for a condition, and gives up at the first failure on any thread. */
  void await(String what, BooleanSupplier condition) {
    long began = platform.nanoTime();
    while (!condition.getAsBoolean()) {
      rethrowFailure();
      long waited = platform.nanoTime() - began;
      if (waited > TIME_OUT) {
        throw new AssertionError(
            SchedulerReport.crash(scheduler, new Error("timed out waiting until " + what)));
      }
      platform.pause(MS / 5 + waited / 16);
    }
    rethrowFailure();
  }

  /** Counts are raised after the fact, so a test that has seen the fact may have to wait. */
  void awaitCount(Counter counter, long atLeast) {
    await(counter.key() + " reaches " + atLeast, () -> count(counter) >= atLeast);
  }

  void join(TestFiber... fibers) {
    await("the Gs end", () -> List.of(fibers).stream().allMatch(TestFiber::isDone));
  }

  void joinAll() {
    await("every G ends", () -> ledger.live.get() == 0);
  }

  void awaitParked(TestFiber fiber, WaitReason reason) {
    await("the G waits for " + reason, () -> fiber.waitsFor(reason));
  }

  void awaitIdle() {
    Dispatcher dispatcher = scheduler.dispatcher;
    await(
        "every P is idle and no M spins",
        () -> dispatcher.idlePCount() == scheduler.procs() && dispatcher.spinningCount() == 0);
  }

  private void rethrowFailure() {
    Throwable failure = platform.failure();
    if (failure != null) {
      throw new AssertionError(failure.getMessage(), failure);
    }
  }

  @Override
  public void close() {
    platform.close();
    rethrowFailure();
  }
}
