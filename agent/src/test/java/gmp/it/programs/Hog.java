package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Gmp;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.junit.jupiter.api.function.Executable;

/**
 * Shows whether a thread that keeps the only P lets a rival run: {@code Hog loop|recursion|file
 * [PATIENCE]}. The rival ends the hogging if it can. Otherwise a thread named {@code referee},
 * which the test keeps as an OS thread, ends it after that many milliseconds. With the property
 * {@code until}, all this is repeated until that counter has moved.
 */
public final class Hog {
  private static volatile boolean hogging;
  private static volatile boolean over;
  private static volatile boolean rivalRan;

  private Hog() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    Path fifo = Fifo.create();
    // Opened for writing too, so that only the read blocks.
    try (RandomAccessFile file = new RandomAccessFile(fifo.toFile(), "rw")) {
      Executable end =
          () -> {
            over = true;
            file.write(1);
          };
      String counter = System.getProperty("until");
      do {
        hogging = false;
        over = false;
        Task rival = Task.start(() -> rival(end));
        if (args.length > 1) {
          Task.start(
              body -> new Thread(body, "referee"), () -> referee(Long.parseLong(args[1]), end));
        }
        hog(args[0], file);
        rival.join();
      } while (counter != null && Gmp.stats().get(counter) == 0);
    }
    System.out.println("rivalRan=" + rivalRan);
  }

  private static void hog(String how, RandomAccessFile file) throws IOException {
    // A G that lost its P while blocked inside the JVM runs without one until it next asks.
    Thread.yield();
    switch (how) {
      case "loop" -> {
        hogging = true;
        while (!over) {}
      }
      case "recursion" -> assertTrue(branch(90) > 0);
      case "file" -> {
        hogging = true;
        assertEquals(1, file.read());
      }
      default -> throw new IllegalArgumentException(how);
    }
  }

  private static long branch(int depth) {
    hogging = true;
    return depth == 0 || over ? 1 : branch(depth - 1) + branch(depth - 1);
  }

  private static void rival(Executable end) throws Throwable {
    while (!hogging) {
      Thread.yield();
    }
    rivalRan = !over;
    end.execute();
  }

  private static void referee(long patience, Executable end) throws Throwable {
    Task.until(() -> hogging);
    Thread.sleep(patience);
    end.execute();
  }
}
