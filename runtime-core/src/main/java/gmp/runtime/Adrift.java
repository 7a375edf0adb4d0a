package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/** The Gs that run on after sysmon has taken their Ps. */
final class Adrift {
  final AtomicInteger count = new AtomicInteger();

  /** How many of them have been detached for a while, and so are no sign of trouble. */
  final AtomicInteger detached = new AtomicInteger();

  /** Sysmon's last round that found the checks armed. */
  volatile long armedThrough;

  /** Whether a G has ever been detached for good. Those are not counted, and never called back. */
  volatile boolean anyDetached;

  /** Whether each has had its chance, since {@code time}, to meet an armed check. */
  boolean recalledSince(long time) {
    return (count.get() <= 0 && !anyDetached) || armedThrough - time >= Sysmon.MILLISECOND;
  }
}
