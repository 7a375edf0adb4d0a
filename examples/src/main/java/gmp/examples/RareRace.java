package gmp.examples;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A booking that is confirmed and cancelled too, if the payment arrives just as its hold ends. */
public final class RareRace {
  private static final int HOLD_MINUTES = 15;

  private final CountDownLatch paid = new CountDownLatch(1);
  private volatile boolean cancelled;
  private volatile boolean confirmed;

  private RareRace() {}

  /** It takes a quarter of an hour, unless it runs under {@code explore}. */
  public static void main(String[] args) throws InterruptedException {
    RareRace booking = new RareRace();
    Thread customer = new Thread(booking::pay, "customer");
    customer.start();
    if (!booking.paid.await(HOLD_MINUTES, TimeUnit.MINUTES) && !booking.confirmed) {
      booking.cancelled = true;
    }
    customer.join();
    if (booking.confirmed && booking.cancelled) {
      throw new AssertionError("confirmed and cancelled");
    }
  }

  private void pay() {
    try {
      TimeUnit.MINUTES.sleep(HOLD_MINUTES);
    } catch (InterruptedException e) {
      return;
    }
    if (!cancelled) {
      confirmed = true;
      paid.countDown();
    }
  }
}
