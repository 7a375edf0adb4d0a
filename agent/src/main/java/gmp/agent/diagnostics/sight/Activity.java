package gmp.agent.diagnostics.sight;

import java.util.Locale;

/** What a thread is doing, in an operator's terms. Profiles use these names: rename none. */
public enum Activity {
  RUNNING,
  /** Waiting for a P. */
  RUNNABLE,
  /** Waiting for a {@code java.util.concurrent} lock. */
  LOCK,
  /** Entering {@code synchronized}. */
  MONITOR,
  WAIT,
  SLEEP,
  IO,
  SYSCALL,
  /** A pool's worker with no task. */
  IDLE;

  /** The name in reports. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the thread waits for something that another holds. */
  public boolean isContention() {
    return this == LOCK || this == MONITOR;
  }
}
