package gmp.bench.workload;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Threads log to one file. An operation is a line, until it has reached the file. */
abstract class Logging extends Repeated {
  static final String FILE = "orders.log";

  /** Orders have ten digits, so that the file's size gives the number of lines. */
  private static final long FIRST_ORDER = 1_000_000_000;

  private static final int LINE_BYTES =
      ("00:00:00.000 INFO order " + FIRST_ORDER + " shipped" + System.lineSeparator()).length();

  abstract void log(long order);

  @Override
  final Lap lap(int size, int repeats) throws InterruptedException, IOException {
    try (FileChannel file = FileChannel.open(Path.of(FILE), WRITE)) {
      Lap calls = Lap.ofEach(size, repeats, i -> log(FIRST_ORDER + i));
      long start = System.nanoTime();
      long bytes = calls.operations() * LINE_BYTES;
      while (file.size() < bytes) {
        Thread.sleep(1);
      }
      long draining = System.nanoTime() - start;
      check(file.size() == bytes, "more was written than was logged");
      file.truncate(0);
      return new Lap(calls.operations(), calls.nanos() + draining);
    }
  }
}
