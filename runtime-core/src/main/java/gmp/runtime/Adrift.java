package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;

/** The Gs that run on after sysmon has taken their Ps. */
final class Adrift {
  final AtomicInteger count = new AtomicInteger();

  /** Sysmon's last round that found the checks armed. */
  volatile long armedThrough;

  /** Whether each has had its chance, since {@code time}, to meet an armed check. */
  boolean recalledSince(long time) {
    return count.get() <= 0 || armedThrough - time >= Sysmon.MILLISECOND;
  }
}
