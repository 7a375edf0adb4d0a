package gmp.it.soak;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.testing.Task;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Work on loopback sockets and files. Each round opens its own, so descriptors are reused. */
final class InputOutputWork {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private InputOutputWork() {}

  static List<Workload> all() {
    return List.of(
        new Workload("sockets", 100, InputOutputWork::echo),
        new Workload("selectors", 1 << 7, InputOutputWork::select),
        new Workload("files", 4, InputOutputWork::files));
  }

  /** Echoes bytes, then lets a read time out, then closes a socket under its reader. */
  private static long echo(int units) throws Exception {
    try (ServerSocket listener = new ServerSocket(0, 1, LOOPBACK);
        Socket client = new Socket(LOOPBACK, listener.getLocalPort());
        Socket server = listener.accept()) {
      Task echo =
          Task.start(
              () -> {
                for (int i = 0; i < units; i++) {
                  server.getOutputStream().write(server.getInputStream().read() + 1);
                }
                assertThrows(SocketException.class, () -> server.getInputStream().read());
              });
      int count = 0;
      for (int i = 0; i < units; i++) {
        client.getOutputStream().write(count);
        count = client.getInputStream().read();
      }
      client.setSoTimeout(1);
      assertThrows(SocketTimeoutException.class, () -> client.getInputStream().read());
      server.close();
      echo.join();
      return count;
    }
  }

  /** A unit is a kilobyte, which a blocking writer pushes through a small buffer to a selector. */
  private static long select(int units) throws Exception {
    try (ServerSocketChannel listener =
            ServerSocketChannel.open().bind(new InetSocketAddress(LOOPBACK, 0));
        SocketChannel client = SocketChannel.open(listener.getLocalAddress());
        SocketChannel server = listener.accept();
        Selector selector = Selector.open()) {
      client.socket().setSendBufferSize(32 << 10);
      server.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      Task writer =
          Task.start(
              () -> {
                selector.wakeup();
                assertEquals(units << 10, client.write(ByteBuffer.allocate(units << 10)));
                client.shutdownOutput();
              });
      ByteBuffer buffer = ByteBuffer.allocate(8 << 10);
      long bytes = 0;
      for (int read = 0; read >= 0; read = server.read(buffer.clear())) {
        bytes += read;
        selector.select();
        selector.selectedKeys().clear();
      }
      writer.join();
      return bytes >> 10;
    }
  }

  private static long files(int units) throws IOException, InterruptedException {
    Path file = Files.createTempFile("gmp-soak-", ".bytes");
    try {
      byte[] bytes = new byte[4096];
      long compared = 0;
      for (int i = 0; i < units; i++) {
        ThreadLocalRandom.current().nextBytes(bytes);
        try (FileChannel channel = FileChannel.open(file, WRITE)) {
          channel.write(ByteBuffer.wrap(bytes));
          if (i == 0) {
            channel.force(false);
          }
        }
        assertArrayEquals(bytes, Files.readAllBytes(file));
        compared += Files.size(file) / bytes.length;
      }
      Thread.sleep(5);
      return compared;
    } finally {
      Files.delete(file);
    }
  }
}
