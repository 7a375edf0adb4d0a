package gmp.bench.workload;

/**
 * Threads take turns through one monitor; more than two must all be notified. An operation is one
 * turn.
 */
public final class WaitNotify extends Repeated {
  private final Object monitor = new Object();
  private long turns;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    long before = turns;
    long nanos =
        Team.time(
            size,
            index -> {
              for (int i = 0; i < repeats; i++) {
                takeTurn(index, size);
              }
            });
    check(turns - before == (long) size * repeats, "a turn was lost");
    return new Lap((long) size * repeats, nanos);
  }

  private void takeTurn(int player, int players) throws InterruptedException {
    synchronized (monitor) {
      while (turns % players != player) {
        monitor.wait();
      }
      turns++;
      if (players == 2) {
        monitor.notify();
      } else {
        monitor.notifyAll();
      }
    }
  }
}
