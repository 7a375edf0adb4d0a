package gmp.explore.control;

import gmp.explore.jdk.Descriptors;
import gmp.explore.jdk.Internals;
import java.io.FileDescriptor;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A schedule's sockets. They are the kernel's, but never block. On loopback the kernel delivers
 * data before a write returns, so whether a socket is ready follows from the schedule alone.
 */
final class Sockets {
  private static final Site POLL = Site.of(Op.WAIT, "socket");

  /** A busy kernel may deliver late, so a deadlock on sockets has to last this long. */
  private static final int GRACE_MILLIS = 50;

  private record Waiter(G g, FileDescriptor descriptor, int events) {}

  private final Schedule schedule;
  private final List<Waiter> waiters = new ArrayList<>();
  private final List<FileDescriptor> open = new ArrayList<>();
  private final List<Selector> selectors = new ArrayList<>();
  private final Set<Integer> ports = new HashSet<>();

  /** The connections of which one end is closed, by that end's port and the other's. */
  private final Set<Long> halfClosed = new HashSet<>();

  private boolean connected;

  Sockets(Schedule schedule) {
    this.schedule = schedule;
  }

  void await(G g, int descriptor, int events, long deadline) {
    Waiter waiter = new Waiter(g, Descriptors.of(descriptor), events);
    waiters.add(waiter);
    schedule.block(g, Wait.SOCKET, POLL, null, deadline);
    for (int i = 0; i < waiters.size(); i++) {
      if (waiters.get(i).g == g) {
        waiters.remove(i);
        return;
      }
    }
  }

  void wakeReady() {
    for (int i = 0; i < waiters.size(); i++) {
      Waiter waiter = waiters.get(i);
      if (waiter.g.wait == Wait.SOCKET && Descriptors.isReady(waiter.descriptor, waiter.events)) {
        schedule.wake(waiter.g);
      }
    }
  }

  void wakeAll() {
    for (Waiter waiter : waiters) {
      schedule.wake(waiter.g);
    }
  }

  /** Gives the kernel some real time before a deadlock is declared, and says if that helped. */
  boolean awaitReady() {
    if (waiters.isEmpty() || !connected || schedule.threads().get(0).ended) {
      return false;
    }
    for (int i = 0; i < GRACE_MILLIS && schedule.ready.isEmpty(); i++) {
      Internals.U.park(false, 1_000_000);
      wakeReady();
    }
    return !schedule.ready.isEmpty();
  }

  /** Whether the program listens, though none of its own threads has ever connected. */
  boolean awaitsStranger() {
    return !waiters.isEmpty() && !ports.isEmpty() && !connected;
  }

  @Nullable G firstWaiter() {
    return waiters.isEmpty() ? null : waiters.get(0).g;
  }

  void bound(FileDescriptor socket) {
    opened(socket);
    ports.add(Descriptors.localPort(socket));
  }

  /** Whether a socket of this schedule is bound to {@code port}. */
  boolean owns(int port) {
    return ports.contains(port);
  }

  void connecting(FileDescriptor socket) {
    connected = true;
    opened(socket);
  }

  void opened(FileDescriptor socket) {
    if (!open.contains(socket)) {
      open.add(socket);
      Descriptors.sendAtOnce(socket);
    }
  }

  void opened(Selector selector) {
    selectors.add(selector);
  }

  /** Thousands of schedules would leave every port in TIME_WAIT, so the second end resets. */
  void closing(FileDescriptor socket) {
    if (open.remove(socket)) {
      long local = Descriptors.localPort(socket);
      long remote = Descriptors.remotePort(socket);
      if (halfClosed.remove((remote << 32) | local)) {
        Descriptors.resetOnClose(socket);
      } else {
        halfClosed.add((local << 32) | remote);
      }
    }
  }

  /** Closes what the program has left open, as its exit would have. */
  void closeAll() {
    for (FileDescriptor socket : open) {
      Descriptors.resetOnClose(socket);
      Descriptors.closeForGood(socket);
    }
    for (Selector selector : selectors) {
      if (selector.isOpen()) {
        Descriptors.release(selector);
      }
    }
  }
}
