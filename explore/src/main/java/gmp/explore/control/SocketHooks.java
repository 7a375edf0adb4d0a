package gmp.explore.control;

import gmp.explore.jdk.Descriptors;
import gmp.explore.jdk.Threads;
import java.io.FileDescriptor;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.channels.Selector;
import java.util.function.BooleanSupplier;

/**
 * What the JDK's sockets and channels call. They take every G for a virtual thread, so they never
 * block, and would ask the JDK's poller to wait.
 */
public final class SocketHooks {
  private static final int POLLIN = 1;

  private SocketHooks() {}

  public static boolean isVirtual(Thread thread) {
    G g = G.self();
    return g != null && g.schedule.find(thread) != null;
  }

  /** An interrupt ends a wait in a {@code java.net} socket only for a true virtual thread. */
  public static boolean isInterrupted(Thread thread) {
    return Threads.isVirtual(thread) && thread.isInterrupted();
  }

  public static void poll(int descriptor, int events, long nanos, BooleanSupplier isOpen) {
    G g = G.self();
    if (g != null && isOpen.getAsBoolean() && !isInterrupted(g.thread)) {
      long deadline = nanos > 0 ? g.schedule.clock.after(nanos) : Clock.NEVER;
      g.schedule.sockets.await(g, descriptor, events, deadline);
    }
  }

  public static void pollSelector(int descriptor, long nanos) {
    poll(descriptor, POLLIN, nanos, () -> true);
  }

  /** A socket is being closed or shut down. Each waiter checks whether it is the one meant. */
  public static void stopPolling() {
    G g = G.self();
    if (g != null) {
      g.schedule.sockets.wakeAll();
    }
  }

  public static void bound(FileDescriptor socket) {
    G g = G.self();
    if (g != null) {
      g.schedule.sockets.bound(socket);
    }
  }

  /** Refuses a connection to another machine before it is made. */
  public static void connecting(FileDescriptor socket, InetAddress address, int port)
      throws SocketException {
    G g = G.self();
    if (g == null) {
      return;
    }
    if (!address.isLoopbackAddress()
        && !address.isAnyLocalAddress()
        && NetworkInterface.getByInetAddress(address) == null) {
      refuse(g, address, port);
    }
    g.schedule.sockets.connecting(socket);
  }

  /** Only now is it known whether another process listens on a local port, or nobody. */
  public static void connected(FileDescriptor socket, InetAddress address, int port) {
    G g = G.self();
    if (g != null && !g.schedule.sockets.owns(port)) {
      int remote = Descriptors.remotePort(socket);
      if (remote != 0 && remote != Descriptors.localPort(socket)) {
        refuse(g, address, port);
      }
    }
  }

  private static void refuse(G g, InetAddress address, int port) {
    g.schedule.refuse(
        g, "a connection to an outside server, " + address.getHostAddress() + ":" + port);
  }

  public static int accept(FileDescriptor server, FileDescriptor socket, InetSocketAddress[] peer) {
    int result = Descriptors.accept(server, socket, peer);
    G g = G.self();
    if (g != null && result > 0) {
      g.schedule.sockets.opened(socket);
    }
    return result;
  }

  public static void close(FileDescriptor descriptor) {
    G g = G.self();
    if (g != null) {
      g.schedule.sockets.closing(descriptor);
    }
    Descriptors.close(descriptor);
  }

  public static void opened(Selector selector) {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.sockets.opened(selector);
    }
  }
}
