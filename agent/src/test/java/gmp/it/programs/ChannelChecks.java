package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.GatheringByteChannel;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import org.junit.jupiter.api.function.Executable;

/** Channels, selectors, pipes, files and child processes. */
public final class ChannelChecks {
  private ChannelChecks() {}

  @Check
  static void anInterruptClosesABlockedChannel() throws Exception {
    Pipe pipe = Pipe.open();
    try (Link reading = Link.ofChannels();
        Link writing = Link.ofChannels();
        ServerSocketChannel server = ServerSocketChannel.open().bind(Link.ANY_PORT);
        DatagramChannel datagrams = DatagramChannel.open().bind(Link.ANY_PORT)) {
      ByteBuffer one = ByteBuffer.allocate(1);
      assertClosedByInterrupt("read", () -> reading.near().getChannel().read(one));
      assertEquals(-1, reading.far().getChannel().read(one));
      assertClosedByInterrupt("write", () -> writeForever(writing.near().getChannel()));
      assertClosedByInterrupt("accept", server::accept);
      assertClosedByInterrupt("receive", () -> datagrams.receive(one));
      assertClosedByInterrupt("read", () -> pipe.source().read(one));
      assertFalse(server.isOpen() || datagrams.isOpen() || pipe.source().isOpen());
    }
  }

  @Check
  static void closeWakesABlockedChannel() throws Exception {
    try (Link link = Link.ofChannels()) {
      SocketChannel channel = link.near().getChannel();
      Executable read = () -> channel.read(ByteBuffer.allocate(1));
      Task reader = Task.start(() -> assertThrows(ClosedChannelException.class, read));
      reader.awaitInside("read");
      channel.close();
      reader.join();
    }
  }

  @Check
  static void aChannelsSocketTimesOut() throws Exception {
    try (Link link = Link.ofChannels()) {
      link.near().setSoTimeout(5);
      assertThrows(SocketTimeoutException.class, link.near().getInputStream()::read);
      assertTrue(link.near().getChannel().isBlocking());
    }
  }

  @Check
  static void aChannelMovesBetweenBlockingReadsAndASelector() throws Throwable {
    try (Link link = Link.ofChannels();
        Selector selector = Selector.open()) {
      SocketChannel channel = link.near().getChannel();
      Executable read = () -> assertEquals(1, channel.read(ByteBuffer.allocate(1)));
      for (int i = 0; i < 3; i++) {
        Task reader = Task.start(read).awaitInside("read");
        link.far().getOutputStream().write(1);
        reader.join();

        SelectionKey key =
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        Task selecting = Task.start(() -> assertEquals(1, selector.select())).awaitInside("select");
        link.far().getOutputStream().write(1);
        selecting.join();
        selector.selectedKeys().clear();
        assertEquals(1, selector.select(), "readiness is level-triggered");
        read.execute();
        key.cancel();
        selector.selectNow();
        channel.configureBlocking(true);
      }
    }
  }

  @Check
  static void selectEndsOnWakeupInterruptAndClose() throws Exception {
    Selector selector = Selector.open();
    assertEquals(0, selector.wakeup().select());
    for (int i = 0; i < 300; i++) {
      Task task = Task.start(selector::select);
      Thread.yield();
      selector.wakeup();
      task.join();
    }
    Task.start(
            () -> {
              assertEquals(0, selector.select());
              assertEquals(0, selector.select());
              assertTrue(Thread.interrupted());
              selector.selectNow();
            })
        .awaitInside("select")
        .interruptAndJoin();
    Executable selectForever =
        () -> {
          while (true) {
            selector.select();
          }
        };
    Task last = Task.start(() -> assertThrows(ClosedSelectorException.class, selectForever));
    last.awaitInside("select");
    selector.close();
    last.join();
  }

  @Check
  static void aBlockingWriteTakesTheWholeBuffer() throws Exception {
    for (boolean gathering : List.of(false, true)) {
      Pipe pipe = Pipe.open();
      assertWritesAll(pipe.sink(), pipe.source(), gathering);
      try (Link link = Link.ofChannels()) {
        assertWritesAll(link.near().getChannel(), link.far().getChannel(), gathering);
      }
    }
  }

  /** Copying all that is left at each attempt would move a terabyte. */
  @Check
  static void aHugeWriteFromTheHeapArrivesWhole() throws Exception {
    byte[] bytes = new byte[256 << 20];
    new SplittableRandom(1).nextBytes(bytes);
    int cut = 200_001;
    ByteBuffer head = ByteBuffer.wrap(bytes, 0, cut);
    ByteBuffer rest = ByteBuffer.wrap(bytes, cut, bytes.length - cut).mark();
    Pipe pipe = Pipe.open();
    Task writer =
        Task.start(
            () -> {
              try (Pipe.SinkChannel sink = pipe.sink()) {
                assertEquals(bytes.length, sink.write(new ByteBuffer[] {head, rest}));
              }
            });
    try (Pipe.SourceChannel source = pipe.source()) {
      ByteBuffer piece = ByteBuffer.allocate(1 << 16);
      int received = 0;
      for (; source.read(piece.clear()) > 0; received += piece.limit()) {
        assertEquals(ByteBuffer.wrap(bytes, received, piece.position()), piece.flip());
      }
      assertEquals(bytes.length, received);
    }
    writer.join();
    assertEquals(bytes.length - cut, rest.reset().remaining());
  }

  @Check
  static void aFileGoesToABlockingSocketInOneTransfer() throws Exception {
    int size = 16 << 20;
    Path file = Files.write(Files.createTempFile("gmp-", ".bin"), new byte[size]);
    try (Link link = Link.ofChannels();
        FileChannel source = FileChannel.open(file, StandardOpenOption.DELETE_ON_CLOSE)) {
      Task sender =
          Task.start(
              () -> {
                try (SocketChannel socket = link.near().getChannel()) {
                  socket.write(ByteBuffer.allocate(1));
                  assertEquals(size, source.transferTo(0, size, socket));
                }
              });
      long received = link.far().getInputStream().transferTo(OutputStream.nullOutputStream());
      sender.join();
      assertEquals(1 + size, received);
    }
  }

  @Check
  static void aPipedStreamNoticesThatItsWriterDied() throws Exception {
    PipedOutputStream out = new PipedOutputStream();
    PipedInputStream in = new PipedInputStream(out);
    Task.start(() -> out.write(1)).join();
    assertEquals(1, in.read());
    assertThrows(IOException.class, in::read);
  }

  @Check
  static void unixDomainSocketsBlockAndWake() throws Exception {
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      var address = (UnixDomainSocketAddress) server.bind(null).getLocalAddress();
      Task acceptor = Task.start(() -> server.accept().close()).awaitInside("accept");
      try (SocketChannel client = SocketChannel.open(address)) {
        assertEquals(-1, client.read(ByteBuffer.allocate(1)));
      }
      acceptor.join();
      Files.delete(address.getPath());
    }
  }

  @Check
  static void asynchronousChannelsComplete() throws Exception {
    try (var server = AsynchronousServerSocketChannel.open().bind(Link.ANY_PORT);
        var client = AsynchronousSocketChannel.open()) {
      Future<AsynchronousSocketChannel> accepted = server.accept();
      client.connect(server.getLocalAddress()).get();
      Future<Integer> read = client.read(ByteBuffer.allocate(1));
      try (var peer = accepted.get()) {
        assertEquals(1, peer.write(ByteBuffer.allocate(1)).get());
        assertEquals(1, read.get());
      }
    }
  }

  @Check
  static void aPendingInterruptClosesAFileChannelButNotAStream() throws Exception {
    Path file = Files.write(Files.createTempFile("gmp-", ".bin"), new byte[] {7});
    Thread.currentThread().interrupt();
    try (InputStream stream = new FileInputStream(file.toFile());
        FileChannel channel = FileChannel.open(file)) {
      assertEquals(7, stream.read());
      assertThrows(ClosedByInterruptException.class, () -> channel.read(ByteBuffer.allocate(1)));
    } finally {
      Files.delete(file);
    }
    assertTrue(Thread.interrupted());
  }

  @Check
  static void anInterruptEndsAFileReadThatBlocksInTheKernel() throws Exception {
    Path fifo = Fifo.create();
    try (var channel = FileChannel.open(fifo, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      assertClosedByInterrupt("read", () -> channel.read(ByteBuffer.allocate(1)));
    }
  }

  /** The channel notes the reader's OS thread, and under -esa asserts that it stays the same. */
  @Check
  static void aFileReadThatLosesItsPEndsCleanly() throws Exception {
    Path fifo = Fifo.create();
    try (var channel = FileChannel.open(fifo, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      for (int round = 0; round < 5; round++) {
        Task reader = Task.start(() -> assertEquals(1, channel.read(ByteBuffer.allocate(1))));
        reader.awaitInside("read0");
        Fifo.send(fifo, round);
        while (reader.thread().isAlive()) {
          Thread.onSpinWait();
        }
        reader.join();
      }
    }
  }

  @Check
  static void waitForIsInterruptibleAndAChildsPipesWork() throws Exception {
    Process cat = new ProcessBuilder("cat").start();
    Task.start(() -> assertThrows(InterruptedException.class, cat::waitFor))
        .awaitInside("waitFor")
        .interruptAndJoin();
    Task reader = Task.start(() -> assertEquals(8, cat.getInputStream().read()));
    reader.awaitInside("read").thread().interrupt();
    try (OutputStream in = cat.getOutputStream()) {
      in.write(8);
    }
    reader.join();
    assertEquals(0, cat.onExit().get().exitValue());
  }

  private static void assertWritesAll(
      GatheringByteChannel sink, ReadableByteChannel source, boolean gathering) throws Exception {
    int size = 16 << 20;
    ByteBuffer[] buffers = {ByteBuffer.allocate(size)};
    Task writer =
        Task.start(
            () -> {
              try (sink) {
                assertEquals(size, gathering ? sink.write(buffers) : sink.write(buffers[0]));
              }
            });
    try (InputStream in = Channels.newInputStream(source)) {
      long received = in.transferTo(OutputStream.nullOutputStream());
      writer.join();
      assertEquals(size, received);
    }
  }

  private static void writeForever(SocketChannel channel) throws IOException {
    ByteBuffer block = ByteBuffer.allocate(1 << 20);
    while (true) {
      channel.write(block.clear());
    }
  }

  private static void assertClosedByInterrupt(String method, Executable call) throws Exception {
    Task.start(
            () -> {
              assertThrows(ClosedByInterruptException.class, call);
              assertTrue(Thread.interrupted());
            })
        .awaitInside(method)
        .interruptAndJoin();
  }
}
