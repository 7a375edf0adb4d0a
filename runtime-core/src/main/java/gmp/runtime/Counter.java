package gmp.runtime;

/** What the scheduler counts. */
public enum Counter {
  /** Gs started. */
  GOROUTINES_CREATED("goroutinesCreated"),
  /** Ms started. */
  THREADS_CREATED("threadsCreated"),
  /** Gs that yielded at a check. */
  PREEMPTIONS("preemptions"),
  /** Ps taken from Gs that reached no check. */
  ASYNC_PREEMPTIONS("asyncPreemptions"),
  /** Raids that took at least one G from another P. */
  STEALS("steals"),
  /** System calls entered. */
  SYSCALLS("syscalls"),
  /** Ps given up by, or taken from, an M that blocks. */
  HANDOFFS("handoffs"),
  /** Gs that the poller made runnable. */
  NETPOLL_WAKEUPS("netpollWakeups");

  private final String key;

  Counter(String key) {
    this.key = key;
  }

  /** The counter's name in a stats file. */
  public String key() {
    return key;
  }
}
