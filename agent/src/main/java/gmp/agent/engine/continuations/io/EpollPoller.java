package gmp.agent.engine.continuations.io;

import static gmp.agent.jdk.Epoll.EPOLL;
import static gmp.agent.jdk.Epoll.EVENT;

import gmp.runtime.Poller;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The scheduler's poller, on Linux's epoll. */
final class EpollPoller implements Poller {
  private static final int ADD = 1;
  private static final int DELETE = 2;
  private static final int MODIFY = 3;
  private static final int IN = 0x1;
  private static final int URGENT = 0x2;
  private static final int OUT = 0x4;
  private static final int ERROR = 0x8;
  private static final int HANG_UP = 0x10;
  private static final int PEER_HANG_UP = 0x2000;
  private static final int EDGE_TRIGGERED = 1 << 31;
  private static final int EEXIST = 17;
  private static final int EINVAL = 22;

  private final int epoll;
  private final Object wakeUp;
  private final int wakeUpFd;

  /** Opens the epoll instance and the eventfd that interrupts it. */
  EpollPoller() throws IOException {
    wakeUp = EVENT.construct();
    wakeUpFd = EVENT.efd(wakeUp);
    try {
      epoll = EPOLL.create();
    } catch (IOException e) {
      EVENT.close(wakeUp);
      throw e;
    }
    check(EPOLL.ctl(epoll, ADD, wakeUpFd, IN));
    // Links the native methods here, since linking takes a lock that an M must not wait for.
    interrupt();
    newBatch(1).poll(0);
    clearInterrupt();
  }

  @Override
  public void watch(int fd) throws IOException {
    int events = IN | URGENT | OUT | PEER_HANG_UP | EDGE_TRIGGERED;
    int error = EPOLL.ctl(epoll, ADD, fd, events);
    check(error == EEXIST ? EPOLL.ctl(epoll, MODIFY, fd, events) : error);
  }

  /**
   * Stops watching a selector if that may be why its {@code epoll_ctl} failed. Linux lets a
   * descriptor be in at most 500 epoll instances that are themselves watched.
   */
  boolean unwatchAfter(int error, int selector) {
    return error == EINVAL && unwatch(selector);
  }

  boolean unwatch(int fd) {
    return EPOLL.ctl(epoll, DELETE, fd, 0) == 0;
  }

  @Override
  public Batch newBatch(int capacity) {
    return new Events(capacity);
  }

  @Override
  public void interrupt() {
    try {
      EVENT.set(wakeUp);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void clearInterrupt() {
    try {
      EVENT.reset(wakeUp);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void check(int error) throws IOException {
    if (error != 0) {
      throw new IOException("epoll_ctl failed: " + error);
    }
  }

  private final class Events implements Batch {
    private final int capacity;
    private final long address;

    Events(int capacity) {
      this.capacity = capacity;
      this.address = EPOLL.allocatePollArray(capacity);
    }

    @Override
    public int poll(int millis) {
      try {
        // A signal gives a negative count.
        return Math.max(0, EPOLL.wait(epoll, address, capacity, millis));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public int descriptor(int event) {
      int fd = EPOLL.getDescriptor(EPOLL.getEvent(address, event));
      return fd == wakeUpFd ? BREAK : fd;
    }

    @Override
    public boolean readable(int event) {
      return (bits(event) & (IN | PEER_HANG_UP | HANG_UP | ERROR)) != 0;
    }

    @Override
    public boolean writable(int event) {
      return (bits(event) & (OUT | HANG_UP | ERROR)) != 0;
    }

    @Override
    public boolean irregular(int event) {
      return (bits(event) & (URGENT | PEER_HANG_UP | HANG_UP | ERROR)) != 0;
    }

    private int bits(int event) {
      return EPOLL.getEvents(EPOLL.getEvent(address, event));
    }
  }
}
