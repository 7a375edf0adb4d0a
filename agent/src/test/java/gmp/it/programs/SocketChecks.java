package gmp.it.programs;

import static java.lang.Thread.State.RUNNABLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.function.Executable;

/** {@code java.net} sockets, whose blocking calls ignore interrupts on a platform thread. */
public final class SocketChecks {
  private SocketChecks() {}

  @Check
  static void anInterruptLeavesAReadWaiting() throws Exception {
    try (Link link = Link.open()) {
      assertIgnoresInterrupt(
          "read",
          () -> assertEquals(9, link.near().getInputStream().read()),
          () -> link.far().getOutputStream().write(9));
      assertFalse(link.near().isClosed());
    }
  }

  @Check
  static void anInterruptLeavesAWriteWaiting() throws Exception {
    byte[] sent = new byte[16 << 20];
    new Random(1).nextBytes(sent);
    try (Link link = Link.open()) {
      assertIgnoresInterrupt(
          "write",
          () -> link.near().getOutputStream().write(sent),
          () -> assertArrayEquals(sent, link.far().getInputStream().readNBytes(sent.length)));
    }
  }

  @Check
  static void anInterruptLeavesAnAcceptWaiting() throws Exception {
    try (ServerSocket server = Link.listen()) {
      assertIgnoresInterrupt(
          "accept",
          () -> server.accept().close(),
          () -> new Socket(server.getInetAddress(), server.getLocalPort()).close());
    }
  }

  @Check
  static void anInterruptLeavesADatagramReceiveWaiting() throws Exception {
    try (DatagramSocket socket = new DatagramSocket(Link.ANY_PORT)) {
      DatagramPacket received = new DatagramPacket(new byte[8], 8);
      assertIgnoresInterrupt(
          "receive",
          () -> socket.receive(received),
          () -> socket.send(new DatagramPacket(new byte[3], 3, socket.getLocalSocketAddress())));
      assertEquals(3, received.getLength());
    }
  }

  @Check
  static void aPendingInterruptDisturbsNeitherConnectNorTimeOut() throws Exception {
    Thread.currentThread().interrupt();
    try (Link link = Link.open()) {
      link.near().setSoTimeout(10);
      assertThrows(SocketTimeoutException.class, link.near().getInputStream()::read);
    }
    assertTrue(Thread.interrupted());
  }

  @Check
  static void aThreadBlockedInIoIsRunnable() throws Exception {
    try (Link link = Link.open()) {
      Task reader = Task.start(() -> link.near().getInputStream().read()).awaitInside("read");
      reader.awaitState(RUNNABLE);
      link.far().getOutputStream().write(1);
      reader.join();
    }
  }

  @Check
  static void timeOutsLeaveSocketsUsable() throws Exception {
    try (Link link = Link.open();
        ServerSocket server = Link.listen();
        DatagramSocket datagrams = new DatagramSocket(Link.ANY_PORT)) {
      server.setSoTimeout(5);
      assertThrows(SocketTimeoutException.class, server::accept);
      datagrams.setSoTimeout(5);
      DatagramPacket packet = new DatagramPacket(new byte[1], 1);
      assertThrows(SocketTimeoutException.class, () -> datagrams.receive(packet));
      for (int i = 0; i < 10; i++) {
        link.near().setSoTimeout(2);
        assertThrows(SocketTimeoutException.class, link.near().getInputStream()::read);
        link.near().setSoTimeout(0);
        link.far().getOutputStream().write(i);
        assertEquals(i, link.near().getInputStream().read());
      }
    }
  }

  @Check
  static void closeWakesAReaderAndAWriterOfOneSocket() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      OutputStream out = link.near().getOutputStream();
      Task reader = failing(in::read).awaitInside("read");
      Task writer = failing(() -> out.write(new byte[32 << 20])).awaitInside("write");
      link.near().close();
      Task.joinAll(List.of(reader, writer));
    }
  }

  @Check
  static void closeWakesAcceptAndReceive() throws Exception {
    ServerSocket server = Link.listen();
    DatagramSocket datagrams = new DatagramSocket(Link.ANY_PORT);
    List<Task> tasks =
        List.of(
            failing(server::accept).awaitInside("accept"),
            failing(server::accept).awaitInside("accept"),
            failing(() -> datagrams.receive(new DatagramPacket(new byte[1], 1)))
                .awaitInside("receive"));
    server.close();
    datagrams.close();
    Task.joinAll(tasks);
  }

  @Check
  static void halfCloseEndsOneDirection() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      Task reader = Task.start(() -> assertEquals(-1, in.read())).awaitInside("read");
      link.far().shutdownOutput();
      reader.join();
      assertEquals(-1, in.read());
      link.near().getOutputStream().write(5);
      assertEquals(5, link.far().getInputStream().read());
    }
  }

  @Check
  static void shutdownInputWakesTheReader() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      Task reader = Task.start(() -> assertEquals(-1, in.read())).awaitInside("read");
      link.near().shutdownInput();
      reader.join();
    }
  }

  @Check
  static void aResetWakesTheReader() throws Exception {
    try (Link link = Link.open()) {
      Task reader = failing(link.near().getInputStream()::read).awaitInside("read");
      link.far().setSoLinger(true, 0);
      link.far().close();
      reader.join();
    }
  }

  @Check
  static void aRefusedConnectionThrows() throws Exception {
    // Bound but not listening, so that the port stays this test's own.
    try (Socket holder = new Socket();
        Socket client = new Socket()) {
      holder.bind(Link.ANY_PORT);
      assertThrows(ConnectException.class, () -> client.connect(holder.getLocalSocketAddress()));
    }
  }

  @Check
  static void dataAndTheEndArrivingTogetherAreBothSeen() throws Exception {
    for (int i = 0; i < 100; i++) {
      try (Link link = Link.open()) {
        InputStream in = link.near().getInputStream();
        Task reader = Task.start(() -> assertEquals(3, in.readAllBytes().length));
        Thread.yield();
        link.far().getOutputStream().write(new byte[3]);
        link.far().close();
        reader.join();
      }
    }
  }

  @Check
  static void reusedDescriptorNumbersWakeTheRightReader() throws Exception {
    Task.joinAll(
        Task.startMany(
            4,
            index -> {
              for (int round = 0; round < 100; round++) {
                try (Link link = Link.open()) {
                  InputStream in = link.near().getInputStream();
                  Task echoed = Task.start(() -> assertEquals(index, in.read()));
                  Thread.yield();
                  link.far().getOutputStream().write(index);
                  echoed.join();
                  Task closed = failing(in::read);
                  Thread.yield();
                  link.near().close();
                  closed.join();
                }
              }
            }));
  }

  @Check
  static void anOsThreadAndAGoroutineShareASocket() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      ThreadFactory osThread = body -> new Thread(null, body, "large stack", 64 << 20);
      for (ThreadFactory kind : List.of(Thread::new, osThread, Thread::new, osThread)) {
        Task reader = Task.start(kind, () -> assertEquals(4, in.read())).awaitInside("read");
        link.far().getOutputStream().write(4);
        reader.join();
      }
    }
  }

  private static Task failing(Executable call) {
    return Task.start(() -> assertThrows(SocketException.class, call));
  }

  private static void assertIgnoresInterrupt(String method, Executable call, Executable release)
      throws Exception {
    Task blocked =
        Task.start(
            () -> {
              call.execute();
              assertTrue(Thread.interrupted());
            });
    blocked.awaitInside(method).thread().interrupt();
    blocked.awaitInside(method);
    assertTrue(blocked.thread().isInterrupted());
    Task.start(release).join();
    blocked.join();
  }
}
