package gmp.agent.jdk;

import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The JDK's own pollers, and the system calls and constants of its socket code. */
public final class Sockets {
  /** {@code sun.nio.ch.Poller}. Any call starts the JDK's poller threads. */
  public interface Pollers {
    void poll(int fd, int event, long nanos, BooleanSupplier isOpen) throws IOException;
  }

  /** The part of {@code sun.nio.ch.Poller} that serves selectors. From JDK 24. */
  public interface SelectorPollers {
    void pollSelector(int fd, long nanos) throws IOException;
  }

  /** {@code sun.nio.ch.Net}. */
  public interface Calls {
    int poll(FileDescriptor fd, int events, long millis) throws IOException;

    int sendOOB(FileDescriptor fd, byte data) throws IOException;
  }

  /** {@code sun.nio.ch.UnixDispatcher}. */
  public interface Closer {
    void preClose0(FileDescriptor fd) throws IOException;
  }

  private static final Class<?> NET_TYPE = Internals.type("sun.nio.ch.Net");
  private static final Class<?> POLLER = Internals.type("sun.nio.ch.Poller");
  private static final Class<?> STATUS = Internals.type("sun.nio.ch.IOStatus");

  public static final Pollers JDK_POLLERS = Accessor.bind(Pollers.class, POLLER);
  private static final @Nullable SelectorPollers SELECTOR_POLLERS =
      Release.POLLS_SELECTORS ? Accessor.bind(SelectorPollers.class, POLLER) : null;

  public static final Calls NET = Accessor.bind(Calls.class, NET_TYPE);
  private static final @Nullable Closer CLOSER =
      Os.IS_LINUX ? Accessor.bind(Closer.class, Internals.type("sun.nio.ch.UnixDispatcher")) : null;

  /** The result of a call that would have had to wait. */
  public static final int UNAVAILABLE = Internals.constant(STATUS, "UNAVAILABLE");

  /** The result of a call that the JDK makes again, unless its socket has been closed. */
  public static final int INTERRUPTED = Internals.constant(STATUS, "INTERRUPTED");

  private static final Field POLL_IN = Internals.field(NET_TYPE, "POLLIN");
  private static final Field POLL_OUT = Internals.field(NET_TYPE, "POLLOUT");
  private static final Field POLL_ERROR = Internals.field(NET_TYPE, "POLLERR");
  private static final Field POLL_HANG_UP = Internals.field(NET_TYPE, "POLLHUP");

  /**
   * The events of a poll. Reading them starts the JDK's networking, which must come after the
   * program has had its chance to set properties such as {@code java.net.preferIPv4Stack}.
   */
  public static final class Events {
    public static final int IN = Internals.staticShort(POLL_IN);
    public static final int OUT = Internals.staticShort(POLL_OUT);
    public static final int BROKEN =
        Internals.staticShort(POLL_ERROR) | Internals.staticShort(POLL_HANG_UP);

    private Events() {}
  }

  private Sockets() {}

  /** On Linux, closes a socket but keeps its number taken, as the JDK does for a blocked thread. */
  public static void preClose(FileDescriptor fd) throws IOException {
    if (CLOSER != null) {
      CLOSER.preClose0(fd);
    }
  }

  /** Whether a write or a connect would now go on or fail. */
  public static boolean isWritable(int fd) throws IOException {
    return NET.poll(ChannelIo.WRITES.newFD(fd), Events.OUT, 0) != 0;
  }

  /** Waits for a selector's descriptor in the JDK's poller. */
  public static void pollSelectorInJdk(int fd, long nanos) throws IOException {
    Objects.requireNonNull(SELECTOR_POLLERS).pollSelector(fd, nanos);
  }
}
