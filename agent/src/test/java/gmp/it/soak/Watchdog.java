package gmp.it.soak;

import gmp.Gmp;
import gmp.testing.Probe;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** Ends the JVM with a dump when a step takes too long. It is an OS thread, so it needs no P. */
final class Watchdog extends Thread {
  static final String NAME = "watchdog";

  private final Map<String, Long> begun = new ConcurrentHashMap<>();
  private final Duration limit;

  Watchdog(Duration limit) {
    super(NAME);
    this.limit = limit;
    setDaemon(true);
  }

  void begin(String step) {
    begun.put(step, System.nanoTime());
  }

  void end(String step) {
    begun.remove(step);
  }

  @Override
  public void run() {
    if (Probe.goroutineId() != 0) {
      fail("the watchdog is a G", new AssertionError("run with keep=" + NAME));
    }
    while (true) {
      LockSupport.parkNanos(limit.toNanos() / 20);
      begun.forEach(
          (step, since) -> {
            if (System.nanoTime() - since > limit.toNanos()) {
              fail(step + " stalled", new AssertionError("no progress in " + limit));
            }
          });
    }
  }

  static void fail(String what, Throwable failure) {
    try {
      System.out.println(what);
      failure.printStackTrace(System.out);
      System.out.println(Gmp.stats());
      System.out.println(Gmp.dump());
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
