package gmp.explore.control;

import gmp.explore.jdk.Internals;
import java.util.function.Consumer;

/** Notices, from another thread, a G that has stopped taking steps and cannot be switched out. */
public final class Watchdog implements Runnable {
  /** How long a G may go without a step. */
  public static final int SECONDS = 10;

  private final Thread carrier = Thread.currentThread();
  private final Consumer<StackTraceElement[]> alarm;

  /** Watches the calling thread, and calls {@code alarm} with its stack if it gets stuck. */
  public Watchdog(Consumer<StackTraceElement[]> alarm) {
    this.alarm = alarm;
  }

  @Override
  public void run() {
    Schedule seen = null;
    long progress = 0;
    for (int stalled = 0; stalled < SECONDS; ) {
      Internals.U.park(false, 1_000_000_000);
      Schedule schedule = Schedule.current;
      long now = schedule == null ? 0 : schedule.steps() + schedule.sealings;
      stalled = (schedule != null && schedule == seen && now == progress) ? stalled + 1 : 0;
      seen = schedule;
      progress = now;
    }
    alarm.accept(carrier.getStackTrace());
  }
}
