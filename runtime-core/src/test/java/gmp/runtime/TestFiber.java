package gmp.runtime;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A fiber whose stack is a plain thread, which passes a baton to and fro with the M's thread. Its
 * other methods are what an engine's hooks would do for the program, and only it may call them.
 */
final class TestFiber extends Fiber {
  private static final long BUSY_STEP = 50_000;

  final AtomicReference<Ledger.Phase> phase = new AtomicReference<>(Ledger.Phase.NEW);

  /** While set, the stack cannot leave its M, so waits are made in place. */
  volatile boolean pinned;

  volatile boolean critical;
  volatile boolean interrupted;

  private final TestPlatform platform;
  private final Scheduler scheduler;
  private final Consumer<TestFiber> body;
  private final Semaphore toFiber = new Semaphore(0);
  private final Semaphore toCarrier = new Semaphore(0);
  private final AtomicBoolean mounted = new AtomicBoolean();
  private volatile Thread thread;
  private TestPlatform.Carrier carrier;
  private Runnable onBlocked;
  private boolean ended;

  TestFiber(TestPlatform platform, Scheduler scheduler, Consumer<TestFiber> body) {
    this.platform = platform;
    this.scheduler = scheduler;
    this.body = body;
  }

  @Override
  public Thread thread() {
    return thread;
  }

  @Override
  public boolean isInterrupted() {
    platform.point();
    return interrupted;
  }

  @Override
  protected boolean isCritical() {
    platform.point();
    return critical;
  }

  @Override
  protected boolean resume(M m) {
    platform.point();
    if (!mounted.compareAndSet(false, true) || ended) {
      throw new AssertionError("M" + m.id + " resumed a fiber that is on another M or has ended");
    }
    carrier = platform.current.get();
    if (thread == null) {
      platform.startThread("fiber", this::live);
    } else {
      toFiber.release();
    }
    platform.take(toCarrier);
    mounted.set(false);
    platform.point();
    return ended;
  }

  private void live() {
    thread = Thread.currentThread();
    platform.current.set(carrier);
    body.accept(this);
    ended = true;
    toCarrier.release();
  }

  @Override
  protected boolean suspend() {
    platform.point();
    if (pinned) {
      return false;
    }
    unmount();
    return true;
  }

  private void unmount() {
    toCarrier.release();
    platform.take(toFiber);
    platform.current.set(carrier);
  }

  @Override
  protected void blocked() {
    platform.point();
    onBlocked.run();
    platform.point();
  }

  boolean isDone() {
    return phase.get() == Ledger.Phase.DEAD;
  }

  boolean waitsFor(WaitReason reason) {
    G mine = g();
    return mine != null && mine.waitReason() == reason;
  }

  M m() {
    return platform.current.get().m;
  }

  boolean isAsked() {
    return (platform.armedThreads >>> platform.current.get().id() & 1) != 0;
  }

  /** An injected check. */
  void check() {
    if (isAsked()) {
      scheduler.check(m());
    }
  }

  /** A loop with checks. It spares the real CPU, which the scheduler cannot tell. */
  void busyUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      platform.pause(BUSY_STEP);
      check();
    }
  }

  void busyFor(long nanos) {
    long end = scheduler.deadlineAfter(nanos);
    busyUntil(() -> scheduler.now() >= end);
  }

  /** A loop without checks, or the inside of a system call. */
  void deafUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      platform.pause(BUSY_STEP);
    }
  }

  void giveWay(SwitchReason how) {
    scheduler.waits().giveWay(this, how);
  }

  void sleep(long nanos) {
    scheduler.waits().sleep(this, scheduler.deadlineAfter(nanos));
  }

  void awaitPermit() {
    scheduler.waits().awaitPermit(this, Scheduler.NEVER);
  }

  /** Waits for a condition whose maker then calls {@link Waits#wake}. */
  void parkUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      scheduler.waits().park(this, WaitReason.CHAN_RECEIVE, Scheduler.NEVER);
    }
  }

  void syscall(Runnable call) {
    scheduler.syscalls().enter(m());
    call.run();
    scheduler.syscalls().exit(m());
  }

  void blockingSyscall(Runnable call) {
    scheduler.syscalls().enterBlocking(m());
    call.run();
    scheduler.syscalls().exit(m());
  }

  /** Leaves the M as the JVM makes it at a monitor; {@code whenOff} arranges for the unblock. */
  void blockOnMonitor(Runnable whenOff) {
    onBlocked = whenOff;
    unmount();
  }

  /** Blocks the OS thread inside the JVM, where no hook sees it. */
  void blockInJvm(Runnable wait) {
    carrier.blocked = true;
    wait.run();
    carrier.blocked = false;
  }

  /** Sleeps in the kernel, which only the OS can tell: a page fault, or a call that blocks. */
  void stall(long nanos) {
    carrier.sleepInKernel(() -> platform.pause(nanos));
  }

  void dedicateOsThread() {
    scheduler.dedicateOsThread(m());
  }

  void lockOsThread() {
    scheduler.lockOsThread(m());
  }

  void unlockOsThread() {
    scheduler.unlockOsThread(m());
  }
}
