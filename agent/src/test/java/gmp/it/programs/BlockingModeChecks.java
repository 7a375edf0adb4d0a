package gmp.it.programs;

import static java.util.function.Predicate.not;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** Calls that Linux answers otherwise on a non-blocking descriptor. */
public final class BlockingModeChecks {
  private static final int O_NONBLOCK = 0x800;

  private BlockingModeChecks() {}

  @Check
  static void aUnixDomainConnectWaitsForRoom() throws Exception {
    try (FullBacklog full = new FullBacklog();
        SocketChannel client = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      Task connector =
          Task.start(
              () -> {
                assertTrue(client.connect(full.address));
                assertEquals(1, client.read(ByteBuffer.allocate(1)));
              });
      connector.awaitInside("connect");
      full.server.accept().close();
      full.server.accept().close();
      try (SocketChannel peer = full.server.accept()) {
        peer.write(ByteBuffer.allocate(1));
        connector.join();
      }
    }
  }

  @Check
  static void closeAndInterruptEndAUnixDomainConnect() throws Exception {
    try (FullBacklog full = new FullBacklog()) {
      SocketChannel client = SocketChannel.open(StandardProtocolFamily.UNIX);
      Task closed = startFailing(ClosedChannelException.class, () -> client.connect(full.address));
      closed.awaitInside("connect");
      client.close();
      closed.join();
      startFailing(ClosedByInterruptException.class, () -> SocketChannel.open(full.address))
          .awaitInside("connect")
          .interruptAndJoin();
    }
  }

  @Check
  static void urgentDataWaitsForRoom() throws Exception {
    for (ThreadFactory kind : Senders.KINDS) {
      for (Link link : List.of(Link.open(), Link.ofChannels())) {
        try (link) {
          UrgentFlood flood = new UrgentFlood(link);
          Task sender = flood.awaitStuck(Task.start(kind, flood));
          flood.stop = true;
          link.far().setOOBInline(true);
          link.far().getInputStream().transferTo(OutputStream.nullOutputStream());
          sender.join();
        }
      }
    }
  }

  @Check
  static void closeEndsAWaitToSendUrgentData() throws Exception {
    for (Link link : List.of(Link.open(), Link.ofChannels())) {
      try (link) {
        UrgentFlood flood = new UrgentFlood(link);
        Task sender = flood.awaitStuck(startFailing(IOException.class, flood));
        link.near().close();
        sender.join();
      }
    }
  }

  @Check
  static void urgentDataDoesNotWaitAfterATimedRead() throws Exception {
    try (Link link = Link.open()) {
      link.near().setSoTimeout(1);
      assertThrows(SocketTimeoutException.class, link.near().getInputStream()::read);
      assertThrows(SocketException.class, new UrgentFlood(link));
    }
  }

  @Check
  static void aChannelThatOnlyASelectorHasServedBlocksAgain() throws Exception {
    ServerSocketChannel.open().close(); // The JDK opens a socket of its own at first.
    Set<String> others = sockets();
    try (ServerSocketChannel server = ServerSocketChannel.open().bind(Link.ANY_PORT)) {
      String fd = sockets().stream().filter(not(others::contains)).findAny().orElseThrow();
      server.configureBlocking(false);
      assertNull(server.accept());
      assertTrue(isNonBlocking(fd));
      server.configureBlocking(true);
      assertFalse(isNonBlocking(fd));
    }
  }

  /** Whether the open file behind one of this process's descriptors has {@code O_NONBLOCK}. */
  static boolean isNonBlocking(String fd) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/fdinfo", fd)).stream()
        .filter(line -> line.startsWith("flags:"))
        .anyMatch(line -> (Integer.parseInt(line.replaceAll("\\D", ""), 8) & O_NONBLOCK) != 0);
  }

  private static Set<String> sockets() throws IOException {
    Set<String> numbers = new HashSet<>();
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      for (Path fd : open.toList()) {
        if (Files.exists(fd) && Files.readSymbolicLink(fd).toString().startsWith("socket:")) {
          numbers.add(fd.getFileName().toString());
        }
      }
    }
    return numbers;
  }

  private static Task startFailing(Class<? extends Throwable> expected, Executable call) {
    return Task.start(() -> assertThrows(expected, call));
  }

  /** Sends urgent data that nobody reads, until it is told to stop, and then closes the socket. */
  private static final class UrgentFlood implements Executable {
    private final Socket socket;
    private final AtomicInteger sent = new AtomicInteger();
    volatile boolean stop;

    UrgentFlood(Link link) throws IOException {
      socket = link.near();
      socket.setSendBufferSize(1);
      link.far().setReceiveBufferSize(1);
      socket.getOutputStream().write(0);
    }

    @Override
    public void execute() throws IOException {
      try (socket) {
        while (!stop) {
          socket.sendUrgentData(1);
          sent.incrementAndGet();
        }
      }
    }

    Task awaitStuck(Task sender) throws Exception {
      int before;
      do {
        before = sent.get();
        sender.awaitInside("sendUrgentData");
      } while (before != sent.get());
      assertTrue(sender.thread().isAlive());
      return sender;
    }
  }

  /** A Unix-domain listener that has no room for another connection. */
  private static final class FullBacklog implements AutoCloseable {
    final ServerSocketChannel server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(null, 1);
    final UnixDomainSocketAddress address = (UnixDomainSocketAddress) server.getLocalAddress();

    FullBacklog() throws IOException {
      // Linux takes one more than it is asked to.
      SocketChannel.open(address).close();
      SocketChannel.open(address).close();
    }

    @Override
    public void close() throws IOException {
      server.close();
      Files.delete(address.getPath());
    }
  }
}
