package gmp.examples;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.util.OptionalInt;

/** Asks the operating system how many threads this process has. */
final class OsThreads {
  private OsThreads() {}

  /** Empty on systems other than Linux and macOS. */
  static OptionalInt count() throws IOException {
    String[] tasks = new File("/proc/self/task").list();
    if (tasks != null) {
      return OptionalInt.of(tasks.length);
    }
    if (!System.getProperty("os.name", "").startsWith("Mac")) {
      return OptionalInt.empty();
    }
    Process ps = new ProcessBuilder("ps", "-M", "" + ProcessHandle.current().pid()).start();
    try (BufferedReader output = ps.inputReader()) {
      int threads = (int) output.lines().skip(1).count();
      return threads > 0 ? OptionalInt.of(threads) : OptionalInt.empty();
    }
  }

  static String describe() throws IOException {
    OptionalInt count = count();
    return count.isPresent()
        ? String.format("%,d OS threads", count.getAsInt())
        : "an unknown number of OS threads";
  }
}
