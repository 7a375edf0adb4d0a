package gmp.bench.workload;

/** Two threads take turns through one monitor. An operation is one turn. */
public final class WaitNotify extends Repeated {
  private final Object monitor = new Object();
  private long turns;

  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    long before = turns;
    long nanos =
        Team.time(
            2,
            index -> {
              for (int i = 0; i < repeats; i++) {
                takeTurn(index);
              }
            });
    check(turns - before == 2L * repeats, "a turn was lost");
    return new Lap(2L * repeats, nanos);
  }

  private void takeTurn(int player) throws InterruptedException {
    synchronized (monitor) {
      while (turns % 2 != player) {
        monitor.wait();
      }
      turns++;
      monitor.notify();
    }
  }
}
