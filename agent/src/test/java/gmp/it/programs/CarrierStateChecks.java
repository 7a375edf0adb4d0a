package gmp.it.programs;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** What the JDK keeps for each OS thread stays with a thread that changes its M. */
public final class CarrierStateChecks {
  private CarrierStateChecks() {}

  @Check
  static void aParallelStreamEndsThoughThePoolIsOccupied() throws Exception {
    int workers = ForkJoinPool.getCommonPoolParallelism();
    CountDownLatch occupied = new CountDownLatch(workers);
    Semaphore release = new Semaphore(0);
    for (int i = 0; i < workers; i++) {
      ForkJoinPool.commonPool()
          .execute(
              () -> {
                occupied.countDown();
                release.acquireUninterruptibly();
              });
    }
    occupied.await();
    for (int round = 0; round < 5; round++) {
      assertEquals(28, IntStream.range(0, 8).parallel().map(CarrierStateChecks::moveAway).sum());
    }
    release.release(workers);
  }

  @Check
  static void gatheredAndScatteredBytesStayWithTheirThread() throws Exception {
    Task.joinAll(
        Task.startMany(
            8,
            index -> {
              Pipe pipe = Pipe.open();
              for (int round = 0; round < 4_000; round++) {
                ByteBuffer[] sent = {filled(index), filled(round)};
                ByteBuffer[] got = {ByteBuffer.allocate(4), ByteBuffer.allocate(4)};
                assertEquals(8, pipe.sink().write(sent));
                assertEquals(8, pipe.source().read(got));
                assertEquals(0, sent[0].remaining() + sent[1].remaining());
                assertEquals(filled(index), got[0].flip());
                assertEquals(filled(round), got[1].flip());
              }
              pipe.sink().close();
              pipe.source().close();
            }));
  }

  /** JDK 27 skips copying a path into a buffer that it believes to hold that path still. */
  @Check(since = 21)
  static void aPathIsNotMixedUpWithAVirtualThreads() throws Exception {
    Path file = Files.createTempFile("gmp-", ".tmp");
    Path absent = file.resolveSibling(file.getFileName() + "-absent");
    ThreadFactory virtual = Virtual.threads();
    try {
      for (int round = 0; round < 200; round++) {
        assertTrue(Files.exists(file));
        Task.start(virtual, () -> assertFalse(Files.exists(absent))).join();
      }
    } finally {
      Files.delete(file);
    }
  }

  /** JDK 27 looks up the OS thread to signal at a thread's first use of any channel. */
  @Check
  static void closingAFileSignalsItsReadersPresentOsThread() throws Exception {
    Path fifo = Fifo.create();
    for (int round = 0; round < 4; round++) {
      FileChannel channel = FileChannel.open(fifo, READ, WRITE);
      Task reader =
          Task.start(
              () -> {
                assertEquals(0, channel.size());
                var unused = moveAway(0);
                assertThrows(ClosedChannelException.class, () -> channel.read(filled(0)));
              });
      reader.awaitInside("read0");
      channel.close();
      reader.join();
    }
  }

  private static ByteBuffer filled(int value) {
    return ByteBuffer.allocate(4).putInt(0, value);
  }

  /** Sleeps while a new thread blocks the M that the caller has just left. */
  private static int moveAway(int value) {
    Task.start(() -> new ProcessBuilder("sleep", "0.1").start().getInputStream().read());
    LockSupport.parkNanos(5_000_000);
    return value;
  }
}
