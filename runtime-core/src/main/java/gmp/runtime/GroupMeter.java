package gmp.runtime;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Shares one M's CPU time out among groups. The M reads its clock only when it goes from one group
 * to another, and sysmon reads it in between. So a G is charged alike with a P, adrift or in a
 * call.
 */
final class GroupMeter {
  private static final AtomicLongFieldUpdater<GroupMeter> MARK =
      AtomicLongFieldUpdater.newUpdater(GroupMeter.class, "mark");

  static final long NO_CLOCK = -1;

  /** The reading up to which time has been charged. Whoever advances it charges the difference. */
  private volatile long mark = NO_CLOCK;

  /** Written by the M, or by sysmon for a G that has changed its group while it runs. */
  private volatile @Nullable Group payer;

  /** Whether the M has begun a turn since sysmon last read its clock. */
  boolean stirred;

  // These belong to sysmon.
  long readAt;
  long nextRead;
  boolean ranWithoutP;

  /** Whether the G must come back for a P, although it was detached. */
  boolean recalled;

  /** Charges the M's time to {@code group} from now on. */
  void chargeTo(Group group, OsThread thread) {
    stirred = true;
    if (payer != group) {
      settle(thread);
      payer = group;
    }
  }

  /** Charges the time since the last reading, and returns it, or {@link #NO_CLOCK}. */
  long settle(OsThread thread) {
    long before = mark;
    Group group = payer;
    long now = thread.cpuNanos();
    if (now < 0) {
      return NO_CLOCK;
    }
    if (now <= before || !MARK.compareAndSet(this, before, now)) {
      return 0;
    }
    if (group == null || before == NO_CLOCK) {
      return 0;
    }
    group.used.addAndGet(now - before);
    return now - before;
  }
}
