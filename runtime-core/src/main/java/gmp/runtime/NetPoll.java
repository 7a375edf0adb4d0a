package gmp.runtime;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Parks Gs on descriptors. {@link Polling} finds out when they are ready. */
public final class NetPoll {
  @Stable private final Platform platform;
  @Stable private final Polling polling;
  @Stable private final Waits waits;

  NetPoll(Platform platform, Polling polling, Waits waits) {
    this.platform = platform;
    this.polling = polling;
    this.waits = waits;
  }

  /** Starts to use {@code poller}. Called once, before the first {@link #open}. */
  public void attach(Poller poller) {
    polling.attach(poller);
  }

  /** The record for {@code owner}'s descriptor, which is registered at the first call only. */
  public PollDescriptor open(int fd, Object owner) throws IOException {
    PollDescriptor known = find(fd, owner);
    if (known != null) {
      return known;
    }
    platform.reserveStack();
    platform.enter();
    try {
      return register(fd, owner);
    } finally {
      platform.leave();
    }
  }

  /** As {@link #open}, but null if the descriptor is not registered. */
  public @Nullable PollDescriptor find(int fd, Object owner) {
    PollDescriptor known = polling.lookUp(fd);
    return known != null && known.refersTo(owner) ? known : null;
  }

  /** The system call is outside the lock, or every new connection would queue behind a slow one. */
  @DontInline
  private PollDescriptor register(int fd, Object owner) throws IOException {
    Poller poller = polling.poller();
    PollDescriptor fresh = new PollDescriptor(owner);
    PollDescriptor first = polling.publish(fd, owner, fresh);
    if (first != fresh) {
      return first;
    }
    boolean watched = false;
    try {
      poller.watch(fd);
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

  /** Makes the next {@link #open} register again, because the number now names another file. */
  public void forget(int fd) {
    PollDescriptor known = polling.lookUp(fd);
    if (known != null) {
      known.clear();
    }
  }

  /**
   * Parks the calling fiber, whose operation has just failed for want of readiness, until an edge,
   * a {@link #release}, any other wake-up or the deadline. The caller then retries.
   */
  public void await(Fiber fiber, PollDescriptor descriptor, boolean write, long deadline) {
    platform.reserveStack();
    if (descriptor.enlist(write, fiber)) {
      M m = platform.currentM();
      int home = m == null || m.oldP == null ? 0 : m.oldP.id;
      polling.waiters.add(home, 1);
      try {
        waits.park(fiber, WaitReason.IO, deadline);
      } finally {
        polling.waiters.add(home, -1);
        descriptor.delist(write);
      }
    } else {
      descriptor.delist(write);
    }
  }

  /** Ends the present or next wait on {@code fd}, which is being closed or shut down. */
  public void release(int fd, boolean write) {
    platform.reserveStack();
    PollDescriptor descriptor = polling.lookUp(fd);
    if (descriptor != null) {
      endWait(descriptor, write);
    }
  }

  private void endWait(PollDescriptor descriptor, boolean write) {
    Fiber waiter = descriptor.edge(write);
    if (waiter != null) {
      waits.wake(waiter);
    }
  }

  /** Whether some G waits for a descriptor. */
  public boolean hasWaiters() {
    return polling.hasWaiters();
  }
}
