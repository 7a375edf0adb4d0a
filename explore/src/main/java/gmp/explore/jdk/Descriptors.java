package gmp.explore.jdk;

import static gmp.explore.jdk.Internals.U;
import static gmp.explore.jdk.Internals.call;
import static gmp.explore.jdk.Internals.method;

import java.io.FileDescriptor;
import java.lang.invoke.MethodHandle;
import java.net.InetSocketAddress;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.channels.Selector;
import java.nio.channels.spi.AbstractSelector;
import org.jspecify.annotations.Nullable;

/** System calls on the descriptors of sockets. */
public final class Descriptors {
  private static final Class<?> NET = Internals.type("sun.nio.ch.Net");
  private static final long NUMBER = U.objectFieldOffset(FileDescriptor.class, "fd");
  private static final long CLOSED = U.objectFieldOffset(AbstractSelector.class, "closed");
  private static final MethodHandle POLL = method(NET, "pollNow", FileDescriptor.class, int.class);
  private static final MethodHandle LOCAL_PORT = method(NET, "localPort", FileDescriptor.class);
  private static final MethodHandle REMOTE_PORT = method(NET, "remotePort", FileDescriptor.class);
  private static final MethodHandle SET_OPTION =
      method(NET, "setSocketOption", FileDescriptor.class, SocketOption.class, Object.class);
  private static final MethodHandle ACCEPT =
      method(NET, "accept", FileDescriptor.class, FileDescriptor.class, InetSocketAddress[].class);
  private static final MethodHandle CLOSE =
      method(Internals.type("sun.nio.ch.UnixDispatcher"), "close0", FileDescriptor.class);

  private static final MethodHandle RELEASE =
      method(Internals.type("sun.nio.ch.SelectorImpl"), "implClose");

  private Descriptors() {}

  public static FileDescriptor of(int number) {
    FileDescriptor descriptor = new FileDescriptor();
    U.putInt(descriptor, NUMBER, number);
    return descriptor;
  }

  /** Whether an operation would go ahead or fail, rather than wait. */
  public static boolean isReady(FileDescriptor descriptor, int events) {
    try {
      return (int) POLL.invokeExact(descriptor, events) != 0;
    } catch (Throwable e) {
      return true;
    }
  }

  /** The socket's own port, or 0. */
  public static int localPort(FileDescriptor socket) {
    return attempt(LOCAL_PORT, socket) instanceof Integer port ? port : 0;
  }

  /** The peer's port, or 0 if the socket is not connected. */
  public static int remotePort(FileDescriptor socket) {
    return attempt(REMOTE_PORT, socket) instanceof Integer port ? port : 0;
  }

  /** Turns Nagle's algorithm off, which would hold data back for some real time. */
  public static void sendAtOnce(FileDescriptor socket) {
    attempt(SET_OPTION, socket, StandardSocketOptions.TCP_NODELAY, true);
  }

  /** Makes a close reset the connection, which then keeps no port in TIME_WAIT. */
  public static void resetOnClose(FileDescriptor socket) {
    attempt(SET_OPTION, socket, StandardSocketOptions.SO_LINGER, 0);
  }

  public static int accept(FileDescriptor server, FileDescriptor socket, InetSocketAddress[] peer) {
    return (int) call(ACCEPT, server, socket, peer);
  }

  public static void close(FileDescriptor descriptor) {
    call(CLOSE, descriptor);
  }

  /** Closes a descriptor behind its owner's back, whose cleaner then has nothing to close. */
  public static void closeForGood(FileDescriptor descriptor) {
    attempt(CLOSE, descriptor);
    U.putInt(descriptor, NUMBER, -1);
  }

  /** Closes a selector's own descriptors. Its {@code close} would wait for its channels' locks. */
  public static void release(Selector selector) {
    U.putByte(selector, CLOSED, (byte) 1);
    attempt(RELEASE, selector);
  }

  /** Gives null where the kind or the state of the socket does not allow the call. */
  private static @Nullable Object attempt(MethodHandle handle, Object... arguments) {
    try {
      return handle.invokeWithArguments(arguments);
    } catch (Throwable e) {
      return null;
    }
  }
}
