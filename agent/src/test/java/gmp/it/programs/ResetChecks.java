package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.SocketChannel;
import org.junit.jupiter.api.function.Executable;

/** What a connection throws once its peer has reset it. Programs look at the type and the text. */
public final class ResetChecks {
  private ResetChecks() {}

  @Check
  static void everyReadOfASocketReportsTheReset() throws Exception {
    try (Link link = reset(Link.open())) {
      InputStream in = link.near().getInputStream();
      assertReportsReset(in::read);
      assertReportsReset(in::read);
    }
  }

  @Check
  static void everyReadOfAChannelReportsTheReset() throws Exception {
    try (Link link = reset(Link.ofChannels())) {
      SocketChannel channel = link.near().getChannel();
      assertReportsReset(() -> channel.read(ByteBuffer.allocate(1)));
      assertReportsReset(() -> channel.read(ByteBuffer.allocate(1)));
    }
  }

  @Check
  static void aWriteToASocketFailsInTheSystemsWords() throws Exception {
    try (Link link = reset(Link.open())) {
      OutputStream out = link.near().getOutputStream();
      assertWritesFail(SocketException.class, () -> out.write(1));
    }
  }

  @Check
  static void aWriteToAChannelFailsInTheSystemsWords() throws Exception {
    try (Link link = reset(Link.ofChannels())) {
      SocketChannel channel = link.near().getChannel();
      IOException failure =
          assertWritesFail(IOException.class, () -> channel.write(ByteBuffer.allocate(1)));
      StackTraceElement top = failure.getStackTrace()[0];
      assertEquals("write0", top.getMethodName());
      assertTrue(
          top.getClassName().matches("sun.nio.ch.(SocketDispatcher|FileDispatcherImpl)"),
          top::toString);
    }
  }

  @Check
  static void aWriteToAPipeWithNoReaderFailsInTheSystemsWords() throws Exception {
    Pipe pipe = Pipe.open();
    try (Pipe.SinkChannel sink = pipe.sink()) {
      assertEquals(3, sink.write(ByteBuffer.allocate(3)));
      assertEquals(3, pipe.source().read(ByteBuffer.allocate(4)));
      pipe.source().close();
      assertWritesFail(IOException.class, () -> sink.write(ByteBuffer.allocate(1)));
    }
  }

  private static Link reset(Link link) throws IOException {
    link.far().setSoLinger(true, 0);
    link.far().close();
    return link;
  }

  private static void assertReportsReset(Executable read) {
    IOException failure = assertThrows(IOException.class, read);
    assertEquals(SocketException.class, failure.getClass());
    assertEquals("Connection reset", failure.getMessage());
  }

  private static IOException assertWritesFail(Class<?> type, Executable write) {
    IOException failure =
        assertThrows(
            IOException.class,
            () -> {
              while (true) {
                write.execute();
              }
            });
    assertEquals(type, failure.getClass());
    assertNotEquals("Connection reset", failure.getMessage());
    return failure;
  }
}
