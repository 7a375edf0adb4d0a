package gmp.it.blocking;

import gmp.testing.Probe;
import java.util.function.BooleanSupplier;

/** Is true once another thread has run since it was first asked. */
final class Rival implements BooleanSupplier {
  private final Thread thread = new Thread(this::arrive);
  private boolean started;
  private volatile boolean arrived;

  @Override
  public boolean getAsBoolean() {
    if (!started) {
      started = true;
      Probe.assertGoroutine();
      thread.start();
    }
    return arrived;
  }

  private void arrive() {
    Probe.assertGoroutine();
    arrived = true;
  }
}
