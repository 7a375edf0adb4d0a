package gmp.runtime;

import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Parks Gs on descriptors, and gives one idle M a place to sleep until the next event or timer.
 * Until a {@link Poller} is attached, that M sleeps on its own thread instead.
 */
public final class NetPoll {
  private static final long MILLISECOND = 1_000_000;

  /** A poll's time-out is whole milliseconds. Sysmon ends a shorter sleep than this on time. */
  private static final long PRECISE_BELOW = 20 * MILLISECOND;

  private static final AtomicReferenceFieldUpdater<NetPoll, M> SLEEPER =
      AtomicReferenceFieldUpdater.newUpdater(NetPoll.class, M.class, "sleeper");

  private final Scheduler scheduler;
  private final AtomicInteger waiters = new AtomicInteger();

  /** The M in the blocking poll. Go's {@code lastpoll == 0}. */
  private volatile @Nullable M sleeper;

  /** One while someone is in a non-blocking poll. Go's pollingNet. */
  private final AtomicInteger peeking = new AtomicInteger();

  /** One while the poller's interrupt is set. Go's netpollWakeSig. */
  private final AtomicInteger interrupted = new AtomicInteger();

  /** When the sleeper will wake by itself; NEVER also while it is yet to say. */
  private volatile long pollUntil = Scheduler.NEVER;

  /** Polls made. Sysmon peeks, to see whether anyone is polling. */
  int polls;

  private volatile @Nullable Attached attached;

  /** By descriptor number. Written under this object's lock, and republished after each change. */
  private volatile @Nullable PollDescriptor[] descriptors = new PollDescriptor[256];

  private record Attached(Poller poller, Poller.Batch blocking, Poller.Batch peek) {}

  NetPoll(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Starts to use {@code poller}. Called once, before the first {@link #open}. */
  public void attach(Poller poller) {
    attached =
        new Attached(
            poller, poller.newBatch(Poller.BATCH_SIZE), poller.newBatch(Poller.BATCH_SIZE));
    M timersOnly = sleeper;
    if (timersOnly != null) {
      timersOnly.thread.wake();
    }
  }

  /** The record for {@code owner}'s descriptor, which is registered at the first call only. */
  public PollDescriptor open(int fd, Object owner) throws IOException {
    PollDescriptor known = find(fd, owner);
    if (known != null) {
      return known;
    }
    scheduler.platform.reserveStack();
    scheduler.platform.enter();
    try {
      return register(fd, owner);
    } finally {
      scheduler.platform.leave();
    }
  }

  /** As {@link #open}, but null if the descriptor is not registered. */
  public @Nullable PollDescriptor find(int fd, Object owner) {
    PollDescriptor known = lookUp(fd);
    return known != null && known.refersTo(owner) ? known : null;
  }

  /** The system call is outside the lock, or every new connection would queue behind a slow one. */
  @DontInline
  private PollDescriptor register(int fd, Object owner) throws IOException {
    Attached io = attached;
    if (io == null) {
      throw new IllegalStateException("no poller is attached");
    }
    PollDescriptor fresh = new PollDescriptor(owner);
    PollDescriptor first = publish(fd, owner, fresh);
    if (first != fresh) {
      return first;
    }
    boolean watched = false;
    try {
      io.poller.watch(fd);
      watched = true;
    } finally {
      if (!watched) {
        // Another thread may have found the record meanwhile, and would wait on it for ever.
        fresh.clear();
        endWait(fresh, false);
        endWait(fresh, true);
      }
    }
    return fresh;
  }

  /** Returns {@code fresh}, unless another thread has just published a record for this owner. */
  private synchronized PollDescriptor publish(int fd, Object owner, PollDescriptor fresh) {
    PollDescriptor known = find(fd, owner);
    if (known != null) {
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

  /** Makes the next {@link #open} register again, because the number now names another file. */
  public void forget(int fd) {
    PollDescriptor known = lookUp(fd);
    if (known != null) {
      known.clear();
    }
  }

  /**
   * Parks the calling fiber, whose operation has just failed for want of readiness, until an edge,
   * a {@link #release}, any other wake-up or the deadline. The caller then retries.
   */
  public void await(Fiber fiber, PollDescriptor descriptor, boolean write, long deadline) {
    scheduler.platform.reserveStack();
    if (descriptor.enlist(write, fiber)) {
      waiters.incrementAndGet();
      try {
        scheduler.waits().park(fiber, WaitReason.IO, deadline);
      } finally {
        waiters.decrementAndGet();
        descriptor.delist(write);
      }
    } else {
      descriptor.delist(write);
    }
  }

  /** Ends the present or next wait on {@code fd}, which is being closed or shut down. */
  public void release(int fd, boolean write) {
    scheduler.platform.reserveStack();
    PollDescriptor descriptor = lookUp(fd);
    if (descriptor != null) {
      endWait(descriptor, write);
    }
  }

  private void endWait(PollDescriptor descriptor, boolean write) {
    Fiber waiter = descriptor.edge(write);
    if (waiter != null) {
      scheduler.waits().wake(waiter);
    }
  }

  /** Whether some G waits for a descriptor. */
  public boolean hasWaiters() {
    return waiters.get() > 0;
  }

  boolean hasSleeper() {
    return sleeper != null;
  }

  /** Go's netpoll(0): a chain of the Gs that it made runnable, if it was worth polling. */
  @DontInline
  @Nullable G peek() {
    Attached io = attached;
    if (io == null || !hasWaiters() || hasSleeper() || !peeking.compareAndSet(0, 1)) {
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
    long delay = until == Scheduler.NEVER ? Scheduler.NEVER : until - scheduler.now();
    Attached io = attached;
    G ready = null;
    if (io != null) {
      if (delay > 0 && delay < PRECISE_BELOW) {
        scheduler.sysmon.wakeBy(until);
      }
      ready = harvest(io, io.blocking, io.blocking.poll(millis(delay)));
    } else if (delay > 0) {
      m.thread.doze(delay);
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
    long until = pollUntil;
    if (asleep == null || attached == null || until - now >= PRECISE_BELOW) {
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
    polls++;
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
    G g = waiter == null ? null : scheduler.wakeups.signal(waiter);
    if (g == null) {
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
