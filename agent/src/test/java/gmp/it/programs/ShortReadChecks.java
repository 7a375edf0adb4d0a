package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.Random;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.function.Executable;

/** What follows a read that did not fill its buffer, after which gmp may wait without trying. */
public final class ShortReadChecks {
  private static final int BUFFER = 64;

  private ShortReadChecks() {}

  @Check
  static void anEndBehindTheDataIsSeen() throws Exception {
    try (Link link = watched()) {
      arriveTogether(() -> send(link, 3), link.far()::shutdownOutput);
      assertEquals(3, read(link.near()));
      assertEquals(-1, read(link.near()));
    }
  }

  @Check
  static void aResetIsSeen() throws Exception {
    try (Link link = watched()) {
      link.far().setSoLinger(true, 0);
      link.far().close();
      assertThrows(SocketException.class, () -> read(link.near()));
    }
  }

  @Check
  static void dataBehindAnUrgentByteIsRead() throws Exception {
    for (boolean inline : new boolean[] {false, true}) {
      try (Link link = watched()) {
        link.near().setOOBInline(inline);
        arriveTogether(
            () -> send(link, 2), () -> link.far().sendUrgentData(7), () -> send(link, 3));
        int received = 0;
        while (received < (inline ? 6 : 5)) {
          received += read(link.near());
        }
        assertEquals(inline ? 6 : 5, received);
      }
    }
  }

  @Check(until = 24)
  @SuppressWarnings({"deprecation", "removal"})
  static void aDatagramBehindAnotherIsRead() throws Exception {
    try (DatagramSocket peer = new DatagramSocket(Link.ANY_PORT);
        Socket socket = new Socket(peer.getLocalAddress(), peer.getLocalPort(), false)) {
      DatagramPacket packet = new DatagramPacket(new byte[3], 3, socket.getLocalSocketAddress());
      Task reader =
          Task.start(
              () -> {
                for (int i = 0; i < 4; i++) {
                  assertEquals(3, read(socket));
                  Thread.sleep(10);
                }
              });
      reader.awaitInside("read");
      for (int i = 0; i < 4; i++) {
        peer.send(packet);
      }
      reader.join();
    }
  }

  @Check
  static void aTimedReadNeitherMissesDataNorEndsEarly() throws Exception {
    try (Link link = watched()) {
      link.near().setSoTimeout(30);
      for (int round = 0; round < 3; round++) {
        long start = System.nanoTime();
        assertThrows(SocketTimeoutException.class, () -> read(link.near()));
        assertTrue(System.nanoTime() - start >= 29_000_000);
        for (int i = 0; i < 20; i++) {
          send(link, 2);
          assertEquals(2, read(link.near()));
        }
      }
    }
  }

  @Check
  static void closingEndsTheNextRead() throws Exception {
    for (int timeOut : new int[] {0, 600_000}) {
      try (Link link = watched()) {
        link.near().setSoTimeout(timeOut);
        Task reader =
            Task.start(() -> assertThrows(SocketException.class, () -> read(link.near())));
        reader.awaitInside("read");
        link.near().close();
        reader.join();
      }
      try (Link link = watched()) {
        link.near().setSoTimeout(timeOut);
        Task reader = Task.start(() -> assertEquals(-1, read(link.near()))).awaitInside("read");
        link.near().shutdownInput();
        reader.join();
      }
    }
  }

  @Check(since = 21)
  static void anInterruptedVirtualThreadStillGetsDataThatIsThere() throws Exception {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    ThreadFactory virtual =
        (ThreadFactory)
            Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    try (Link link = watched()) {
      Executable body =
          () -> {
            send(link, 2);
            Thread.currentThread().interrupt();
            assertEquals(2, read(link.near()));
            assertFalse(link.near().isClosed());
            assertThrows(SocketException.class, () -> read(link.near()));
            assertTrue(link.near().isClosed());
          };
      Task.start(virtual, body).join();
    }
  }

  @Check
  static void aStreamInOddPiecesArrivesWhole() throws Exception {
    Random random = new Random(1);
    byte[] sent = new byte[400_000];
    random.nextBytes(sent);
    try (Link link = watched()) {
      Task writer =
          Task.start(
              () -> {
                for (int at = 0, size; at < sent.length; at += size) {
                  size = Math.min(sent.length - at, 1 + random.nextInt(2 * BUFFER));
                  link.far().getOutputStream().write(sent, at, size);
                  if (random.nextBoolean()) {
                    Thread.yield();
                  }
                }
              });
      ByteArrayOutputStream received = new ByteArrayOutputStream();
      InputStream in = link.near().getInputStream();
      byte[] buffer = new byte[BUFFER];
      while (received.size() < sent.length) {
        received.write(buffer, 0, in.read(buffer));
      }
      writer.join();
      assertArrayEquals(sent, received.toByteArray());
    }
  }

  /** A link whose near end has waited once, so that the poller knows it, and read short. */
  private static Link watched() throws Exception {
    Link link = Link.open();
    link.far().setTcpNoDelay(true);
    Task reader = Task.start(() -> assertEquals(1, read(link.near()))).awaitInside("read");
    send(link, 1);
    reader.join();
    return link;
  }

  /** Lets the poller see everything as one edge, before any of it is read. */
  private static void arriveTogether(Executable... steps) throws Exception {
    Task.start(
            () -> {
              for (Executable step : steps) {
                step.execute();
              }
            })
        .join();
    Thread.sleep(20);
  }

  private static void send(Link link, int bytes) throws IOException {
    link.far().getOutputStream().write(new byte[bytes]);
  }

  private static int read(Socket socket) throws IOException {
    return socket.getInputStream().read(new byte[BUFFER]);
  }
}
