package gmp.agent.jdk;

import java.io.IOException;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The JDK's own pollers, and the constants of its socket code. */
public final class Sockets {
  /** {@code sun.nio.ch.Poller}. Any call starts the JDK's poller threads. */
  public interface Pollers {
    void poll(int fd, int event, long nanos, BooleanSupplier isOpen) throws IOException;

    void stopPoll(int fd, int event);
  }

  /** The part of {@code sun.nio.ch.Poller} that serves selectors. From JDK 24. */
  public interface SelectorPollers {
    void pollSelector(int fd, long nanos) throws IOException;
  }

  /** {@code sun.nio.ch.NativeThread}. */
  public interface NativeThreads {
    long current();
  }

  private static final Class<?> NET = Internals.type("sun.nio.ch.Net");
  private static final Class<?> NATIVE_THREAD = Internals.type("sun.nio.ch.NativeThread");

  public static final Pollers JDK_POLLERS =
      Accessor.bind(Pollers.class, Internals.type("sun.nio.ch.Poller"));
  private static final @Nullable SelectorPollers SELECTOR_POLLERS =
      Release.POLLS_SELECTORS
          ? Accessor.bind(SelectorPollers.class, Internals.type("sun.nio.ch.Poller"))
          : null;
  public static final NativeThreads NATIVE_THREADS =
      Accessor.bind(NativeThreads.class, NATIVE_THREAD);

  /** What a channel records for a blocked thread that closing must unpark rather than signal. */
  public static final long PARKED_THREAD =
      Internals.longConstant(NATIVE_THREAD, "VIRTUAL_THREAD_ID");

  public static final int POLL_IN = Internals.staticShort(NET, "POLLIN");
  public static final int POLL_OUT = Internals.staticShort(NET, "POLLOUT");

  private Sockets() {}

  /** Waits for a selector's descriptor in the JDK's poller. */
  public static void pollSelectorInJdk(int fd, long nanos) throws IOException {
    Objects.requireNonNull(SELECTOR_POLLERS).pollSelector(fd, nanos);
  }

  /** The descriptor number of a datagram channel. */
  public static int datagramDescriptor(Object channel) {
    return Internals.U.getInt(channel, Internals.offset(channel.getClass(), "fdVal"));
  }
}
