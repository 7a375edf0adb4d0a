package gmp.bench.workload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Threads read a 4 KB file from the OS's cache. An operation opens, reads and closes it. */
public final class FileReads extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException, IOException {
    byte[] content = new byte[4_096];
    new Random(repeats).nextBytes(content);
    Path file = Files.write(Path.of("page.bin"), content);
    return Lap.ofEach(
        size, repeats, i -> check(Arrays.equals(content, Files.readAllBytes(file)), "wrong bytes"));
  }
}
