package gmp.agent.jdk;

import java.io.IOException;

/** The JDK's native methods for Linux's epoll and eventfd. */
public final class Epoll {
  /** {@code sun.nio.ch.EPoll}. */
  public interface Calls {
    int create() throws IOException;

    int ctl(int epoll, int operation, int fd, int events);

    int wait(int epoll, long events, int capacity, int millis) throws IOException;

    long allocatePollArray(int capacity);

    long getEvent(long events, int index);

    int getDescriptor(long event);

    int getEvents(long event);
  }

  /** {@code sun.nio.ch.EventFD}. */
  public interface EventFd {
    Object construct() throws IOException;

    int efd(Object event);

    void set(Object event) throws IOException;

    void reset(Object event) throws IOException;

    void close(Object event) throws IOException;
  }

  public static final Calls EPOLL = Accessor.bind(Calls.class, Internals.type("sun.nio.ch.EPoll"));
  public static final EventFd EVENT =
      Accessor.bind(EventFd.class, Internals.type("sun.nio.ch.EventFD"));

  private static final long SELECTORS_FD =
      Internals.offset(Internals.type("sun.nio.ch.EPollSelectorImpl"), "epfd");

  private Epoll() {}

  /** The epoll instance of one of the JDK's selectors. */
  public static int descriptorOf(Object selector) {
    return Internals.U.getInt(selector, SELECTORS_FD);
  }
}
