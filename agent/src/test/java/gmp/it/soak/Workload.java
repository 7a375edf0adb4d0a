package gmp.it.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Task;

/** One kind of work, repeated in rounds that each do a known number of units. */
final class Workload {
  interface Round {
    /** Does {@code units} of work and gives how many it saw done. */
    long run(int units) throws Exception;
  }

  final String name;
  private final int units;
  private final Round round;

  /** Writer: the thread of the present epoch, which is joined before anyone else looks. */
  private long done;

  Workload(String name, int units, Round round) {
    this.name = name;
    this.units = units;
    this.round = round;
  }

  long done() {
    return done;
  }

  /** Starts a thread that does one round, and more until {@code deadline}. */
  Task start(long deadline, Watchdog watchdog) {
    return Task.start(
        () -> {
          Thread.currentThread().setName(name);
          try {
            do {
              watchdog.begin(name);
              assertEquals(units, round.run(units), name);
              done += units;
            } while (System.nanoTime() - deadline < 0);
            watchdog.end(name);
          } catch (Throwable failure) {
            Watchdog.fail(name + " failed", failure);
          }
        });
  }
}
