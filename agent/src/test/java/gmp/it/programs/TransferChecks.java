package gmp.it.programs;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.IOException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.function.BiFunction;
import org.junit.jupiter.api.function.Executable;

/** How a large write or file transfer ends when its peer has stopped reading. */
public final class TransferChecks {
  private static final int SIZE = 32 << 20;

  private TransferChecks() {}

  @Check
  static void closingTheFileEndsATransfer() throws Exception {
    assertClosingEndsTransfer((file, socket) -> file);
  }

  @Check(since = 22)
  static void closingTheSocketEndsATransfer() throws Exception {
    assertClosingEndsTransfer((file, socket) -> socket);
  }

  @Check
  static void anInterruptEndsATransferAndClosesTheFile() throws Exception {
    for (ThreadFactory kind : Senders.KINDS) {
      try (Link link = Link.ofChannels();
          FileChannel file = largeFile()) {
        SocketChannel socket = link.near().getChannel();
        Task.start(
                kind,
                () ->
                    assertThrows(
                        ClosedByInterruptException.class, () -> file.transferTo(0, SIZE, socket)))
            .awaitInside("transferTo")
            .interruptAndJoin();
        assertFalse(file.isOpen());
      }
    }
  }

  @Check
  static void aWriteThatIsResetLeavesTheResetForTheNextCall() throws Exception {
    for (ThreadFactory kind : Senders.KINDS) {
      try (Link link = resetDuringWrite(kind)) {
        SocketChannel socket = link.near().getChannel();
        assertThrows(SocketException.class, () -> socket.read(ByteBuffer.allocate(1)));
      }
      try (Link link = resetDuringWrite(kind)) {
        // The system names the reset once, and a broken pipe from then on.
        Executable write = () -> link.near().getChannel().write(ByteBuffer.allocate(1));
        assertNotEquals(
            assertThrows(IOException.class, write).getMessage(),
            assertThrows(IOException.class, write).getMessage());
      }
    }
  }

  @Check
  static void aTransferThatIsResetGivesItsCount() throws Exception {
    try (Link link = Link.ofChannels();
        FileChannel file = largeFile()) {
      SocketChannel socket = link.near().getChannel();
      Task sender = Task.start(() -> assertPartial(file.transferTo(0, SIZE, socket)));
      awaitStuck(sender, link);
      link.far().close();
      sender.join();
      assertThrows(IOException.class, () -> file.transferTo(0, SIZE, socket));
    }
  }

  @Check
  static void shuttingDownOutputEndsAWriteWithItsCount() throws Exception {
    try (Link link = Link.ofChannels()) {
      SocketChannel socket = link.near().getChannel();
      Task sender = Task.start(() -> assertPartial(socket.write(ByteBuffer.allocate(SIZE))));
      awaitStuck(sender, link);
      socket.shutdownOutput();
      sender.join();
    }
  }

  /** Later JDKs map the file and write that, which waits for a reader. */
  @Check(until = 21)
  static void aPipeTakesWhatFitsOfATransfer() throws Exception {
    Pipe pipe = Pipe.open();
    try (FileChannel file = largeFile();
        Pipe.SinkChannel sink = pipe.sink();
        Pipe.SourceChannel source = pipe.source()) {
      sink.write(ByteBuffer.allocate(1));
      assertPartial(file.transferTo(0, SIZE, sink));
      assertEquals(2, source.read(ByteBuffer.allocate(2)));
    }
  }

  private static void assertClosingEndsTransfer(
      BiFunction<FileChannel, SocketChannel, Channel> victim) throws Exception {
    for (ThreadFactory kind : Senders.KINDS) {
      // No G has used the accepted end, so its descriptor still blocks.
      for (boolean fromAcceptedEnd : List.of(false, true)) {
        try (Link both = Link.ofChannels();
            FileChannel file = largeFile()) {
          Link link =
              fromAcceptedEnd ? new Link(/* near= */ both.far(), /* far= */ both.near()) : both;
          SocketChannel socket = link.near().getChannel();
          Task sender =
              Task.start(
                  kind,
                  () -> {
                    assertPartial(file.transferTo(0, SIZE, socket));
                    assertThrows(ClosedChannelException.class, () -> file.transferTo(0, 1, socket));
                  });
          awaitStuck(sender, link);
          victim.apply(file, socket).close();
          sender.join();
        }
      }
    }
  }

  private static Link resetDuringWrite(ThreadFactory kind) throws Exception {
    Link link = Link.ofChannels();
    SocketChannel socket = link.near().getChannel();
    Task sender = Task.start(kind, () -> assertPartial(socket.write(ByteBuffer.allocate(SIZE))));
    awaitStuck(sender, link);
    link.far().close();
    sender.join();
    return link;
  }

  /** Returns once the sender has made some progress, and so must end with a count. */
  private static void awaitStuck(Task sender, Link link) throws Exception {
    Task.until(() -> link.far().getInputStream().available() > 0);
    sender.awaitInside("run");
  }

  private static void assertPartial(long count) {
    assertTrue(count > 0 && count < SIZE, count + " bytes");
  }

  private static FileChannel largeFile() throws IOException {
    FileChannel file =
        FileChannel.open(Files.createTempFile("gmp-", ".bin"), READ, WRITE, DELETE_ON_CLOSE);
    file.write(ByteBuffer.allocate(1), SIZE - 1);
    return file;
  }
}
