package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sockets bypass the kernel's file layer, which is what {@code /proc/self/io} counts. */
public final class SocketCallChecks {
  private static final int MESSAGES = 5_000;

  private SocketCallChecks() {}

  @Check
  static void socketsUseRecvAndSend() throws Exception {
    try (Link link = Link.open()) {
      assertBypassesFiles(link);
    }
  }

  @Check
  static void channelsUseRecvAndSend() throws Exception {
    try (Link link = Link.ofChannels()) {
      assertBypassesFiles(link);
    }
  }

  @Check
  static void aPipeWorksAndLeavesSocketsAsTheyWere() throws Exception {
    Pipe pipe = Pipe.open();
    for (int i = 0; i < 2; i++) {
      assertEquals(3, pipe.sink().write(ByteBuffer.allocate(3)));
      assertEquals(3, pipe.source().read(ByteBuffer.allocate(4)));
    }
    pipe.source().close();
    IOException failure =
        assertThrows(IOException.class, () -> pipe.sink().write(ByteBuffer.allocate(1)));
    assertEquals("Broken pipe", failure.getMessage());
    pipe.sink().close();
    channelsUseRecvAndSend();
  }

  private static void assertBypassesFiles(Link link) throws IOException {
    long before = fileCalls();
    for (int i = 0; i < MESSAGES; i++) {
      link.near().getOutputStream().write(i);
      assertEquals(i & 0xFF, link.far().getInputStream().read());
    }
    long calls = fileCalls() - before;
    assertTrue(calls < MESSAGES, calls + " calls of read and write");
  }

  private static long fileCalls() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith("sysc"))
        .mapToLong(line -> Long.parseLong(line.substring(line.indexOf(' ') + 1)))
        .sum();
  }
}
