package gmp.it.programs;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/** Closing a shared arena gives an exception, never a crash, to a thread that uses its mapping. */
public final class MappingChecks {
  private static final int BYTES = 16 << 20;

  private MappingChecks() {}

  @Check
  static void whileItLoadsABuffer() throws Exception {
    closeDuring(segment -> ((MappedByteBuffer) segment.asByteBuffer()).load());
  }

  @Check
  static void whileItPagesASegmentInAndOut() throws Exception {
    closeDuring(
        segment -> {
          segment.load();
          segment.isLoaded();
          segment.force();
          segment.unload();
        });
  }

  private static void closeDuring(Consumer<MemorySegment> use) throws Exception {
    try (FileChannel file =
        FileChannel.open(Files.createTempFile("gmp-", ".map"), READ, WRITE, DELETE_ON_CLOSE)) {
      for (int round = 0; round < 20; round++) {
        Arena arena = Arena.ofShared();
        MemorySegment segment = file.map(FileChannel.MapMode.READ_WRITE, 0, BYTES, arena);
        CountDownLatch uses = new CountDownLatch(12);
        List<Task> users =
            Task.startMany(
                6,
                index ->
                    assertThrows(
                        IllegalStateException.class,
                        () -> {
                          while (true) {
                            uses.countDown();
                            use.accept(segment);
                          }
                        }));
        uses.await();
        arena.close();
        Task.joinAll(users);
      }
    }
  }
}
