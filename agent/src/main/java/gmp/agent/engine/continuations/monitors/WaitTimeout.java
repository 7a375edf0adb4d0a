package gmp.agent.engine.continuations.monitors;

import gmp.agent.engine.Installed;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import gmp.runtime.Timer;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** The time-out of an {@code Object.wait}, on a P's heap. The JDK only ever cancels the future. */
final class WaitTimeout extends Timer implements Future<Void> {
  private final Runnable expire;
  private volatile boolean fired;
  private boolean cancelled;

  private WaitTimeout(Runnable expire) {
    this.expire = expire;
  }

  /** Called on the M that the waiting thread has just left. */
  static WaitTimeout start(Runnable expire, long nanos) {
    WaitTimeout timeout = new WaitTimeout(expire);
    Scheduler scheduler = Installed.scheduler();
    M m = Objects.requireNonNull(Installed.currentM());
    if (!scheduler.startTimer(m, timeout, scheduler.deadlineAfter(nanos))) {
      throw new OutOfMemoryError("no room for a timer");
    }
    return timeout;
  }

  @Override
  protected void fire() {
    fired = true;
    expire.run();
  }

  @Override
  public boolean cancel(boolean mayInterrupt) {
    cancelled |= Installed.scheduler().stopTimer(this);
    return cancelled;
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public boolean isDone() {
    return fired || cancelled;
  }

  @Override
  public Void get() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Void get(long timeout, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }
}
