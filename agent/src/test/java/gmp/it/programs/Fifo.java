package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Named pipes: files whose opening and reading block in the kernel for as long as a test likes. */
final class Fifo {
  private Fifo() {}

  static Path create() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("gmp-fifo-");
    Path fifo = folder.resolve("fifo");
    assertEquals(0, new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor());
    folder.toFile().deleteOnExit();
    fifo.toFile().deleteOnExit();
    return fifo;
  }

  static void send(Path fifo, int value) throws IOException {
    try (OutputStream out = new FileOutputStream(fifo.toFile())) {
      out.write(value);
    }
  }
}
