package gmp.runtime;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Polls for ready descriptors, and gives one idle M a place to sleep until the next event or timer.
 * Until a {@link Poller} is attached, that M sleeps on its own thread instead.
 */
final class Polling {
  private static final long MILLISECOND = 1_000_000;

  /** A poll's time-out is whole milliseconds. Sysmon ends one that would overrun by this part. */
  private static final int TOLERANCE = 16;

  private static final AtomicReferenceFieldUpdater<Polling, M> SLEEPER =
      AtomicReferenceFieldUpdater.newUpdater(Polling.class, M.class, "sleeper");

  private final Clock clock;
  private final Telemetry telemetry;
  private final SysmonPace pace;

  final WaiterCount waiters = new WaiterCount();

  /** The M in the blocking poll. Go's {@code lastpoll == 0}. */
  private volatile @Nullable M sleeper;

  /** One while someone is in a non-blocking poll. Go's pollingNet. */
  private final AtomicInteger peeking = new AtomicInteger();

  /** One while the poller's interrupt is set. Go's netpollWakeSig. */
  private final AtomicInteger interrupted = new AtomicInteger();

  /** When the sleeper will wake by itself; NEVER also while it is yet to say. */
  private volatile long pollUntil = Scheduler.NEVER;

  /** When sysmon is to end the blocking poll, if at all. */
  private volatile long breakAt = Scheduler.NEVER;

  /** When the last poll ended. Read by a race, to see whether anyone is polling. */
  long lastPollAt;

  private volatile @Nullable Attached attached;

  /** By descriptor number. Written under this object's lock, and republished after each change. */
  private volatile @Nullable PollDescriptor[] descriptors = new PollDescriptor[256];

  private record Attached(Poller poller, Poller.Batch blocking, Poller.Batch peek) {}

  Polling(Clock clock, Telemetry telemetry, SysmonPace pace) {
    this.clock = clock;
    this.telemetry = telemetry;
    this.pace = pace;
  }

  void attach(Poller poller) {
    attached =
        new Attached(
            poller, poller.newBatch(Poller.BATCH_SIZE), poller.newBatch(Poller.BATCH_SIZE));
    M timersOnly = sleeper;
    if (timersOnly != null) {
      timersOnly.thread.wake();
    }
  }

  Poller poller() {
    Attached io = attached;
    if (io == null) {
      throw new IllegalStateException("no poller is attached");
    }
    return io.poller;
  }

  /** Returns {@code fresh}, unless another thread has just published a record for this owner. */
  synchronized PollDescriptor publish(int fd, Object owner, PollDescriptor fresh) {
    PollDescriptor known = lookUp(fd);
    if (known != null && known.refersTo(owner)) {
      return known;
    }
    @Nullable PollDescriptor[] table = descriptors;
    if (fd >= table.length) {
      table = Arrays.copyOf(table, Math.max(fd + 1, table.length * 2));
    }
    table[fd] = fresh;
    descriptors = table;
    return fresh;
  }

  boolean hasWaiters() {
    return waiters.any();
  }

  boolean hasSleeper() {
    return sleeper != null;
  }

  /** Go's netpoll(0): a chain of the Gs that it made runnable, if it was worth polling. */
  @DontInline
  @Nullable G peek() {
    Attached io = attached;
    if (io == null
        || !hasWaiters()
        || hasSleeper()
        || peeking.get() != 0
        || !peeking.compareAndSet(0, 1)) {
      return null;
    }
    G ready = harvest(io, io.peek, io.peek.poll(0));
    peeking.set(0);
    return ready;
  }

  /** Claims the blocking poll for {@code m}, or else makes sure that it ends by {@code until}. */
  boolean tryBecomeSleeper(M m, long until) {
    if (SLEEPER.compareAndSet(this, null, m)) {
      return true;
    }
    if (!wakeSleeperBy(until)) {
      // The sleeper left meanwhile, without having seen this deadline.
      return tryBecomeSleeper(m, until);
    }
    return false;
  }

  /** The blocking poll, which ends the claim. Returns a chain of the Gs that it made runnable. */
  @Nullable G sleep(M m, long until) {
    pollUntil = until;
    long delay = until == Scheduler.NEVER ? Scheduler.NEVER : until - clock.now();
    Attached io = attached;
    G ready = null;
    if (io != null) {
      int millis = millis(delay);
      if (millis > 0 && millis * MILLISECOND - delay > delay / TOLERANCE) {
        breakAt = until;
        pace.wakeBy(until);
      }
      int events = io.blocking.poll(millis);
      breakAt = Scheduler.NEVER;
      ready = harvest(io, io.blocking, events);
    } else if (delay > 0) {
      m.thread.parkFor(delay);
    }
    pollUntil = Scheduler.NEVER;
    sleeper = null;
    return ready;
  }

  /** Breaks a blocking poll that would outlast {@code deadline}. False if there is none. */
  boolean wakeSleeperBy(long deadline) {
    M asleep = sleeper;
    if (asleep != null && deadline < pollUntil) {
      interrupt(asleep);
    }
    return asleep != null;
  }

  /** For sysmon: breaks a poll whose deadline has come, and returns when to ask again. */
  long keepSleeperPunctual(long now) {
    M asleep = sleeper;
    long until = breakAt;
    if (asleep == null) {
      return Scheduler.NEVER;
    }
    if (until > now) {
      return until;
    }
    interrupt(asleep);
    return Scheduler.NEVER;
  }

  /** Go's netpollBreak. */
  private void interrupt(M asleep) {
    Attached io = attached;
    if (io == null) {
      asleep.thread.wake();
    } else if (interrupted.compareAndSet(0, 1)) {
      io.poller.interrupt();
    }
  }

  @DontInline
  private @Nullable G harvest(Attached io, Poller.Batch batch, int events) {
    lastPollAt = clock.now();
    G chain = null;
    // Backwards, so that the chain is in the order of the events.
    for (int event = events - 1; event >= 0; event--) {
      int fd = batch.descriptor(event);
      if (fd == Poller.BREAK) {
        if (batch == io.blocking) {
          io.poller.clearInterrupt();
          interrupted.set(0);
        }
        continue;
      }
      PollDescriptor descriptor = lookUp(fd);
      if (descriptor != null && batch.irregular(event)) {
        descriptor.irregular = true;
      }
      if (descriptor != null && batch.writable(event)) {
        chain = prepend(descriptor.edge(true), chain);
      }
      if (descriptor != null && batch.readable(event)) {
        chain = prepend(descriptor.edge(false), chain);
      }
    }
    return chain;
  }

  private @Nullable G prepend(@Nullable Fiber waiter, @Nullable G chain) {
    G g = waiter == null ? null : waiter.claimOrSignal();
    if (g == null) {
      return chain;
    }
    telemetry.readied(g);
    if (g.release()) {
      telemetry.count(null, Counter.NETPOLL_WAKEUPS, 1);
      return chain;
    }
    g.link = chain;
    return g;
  }

  @Nullable PollDescriptor lookUp(int fd) {
    @Nullable PollDescriptor[] table = descriptors;
    return fd >= 0 && fd < table.length ? table[fd] : null;
  }

  private static int millis(long delay) {
    if (delay == Scheduler.NEVER) {
      return -1;
    }
    return delay <= 0 ? 0 : (int) Math.min((delay - 1) / MILLISECOND + 1, Integer.MAX_VALUE);
  }
}
