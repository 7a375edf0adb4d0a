package gmp.it.faults;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that the process can be made to run out of. */
enum Shortage {
  NONE {
    @Override
    void begin() {}

    @Override
    void end() {}
  },

  /** Needs a small {@code -Xmx}. */
  HEAP {
    @Override
    void begin() {
      for (int length = 1 << 15; length > 0; length /= 8) {
        try {
          while (true) {
            Object[] link = new Object[length];
            link[0] = ballast;
            ballast = link;
          }
        } catch (OutOfMemoryError full) {
          // Smaller links may still fit.
        }
      }
    }

    @Override
    void end() {
      ballast = null;
    }
  },

  /** Needs {@code refuse.c} to be preloaded. */
  THREADS {
    @Override
    void begin() throws IOException {
      assertTrue(new File(System.getenv(REFUSAL_FLAG)).createNewFile());
      assertThrows(OutOfMemoryError.class, new Thread(() -> {}, Stage.KEPT)::start);
    }

    @Override
    void end() {
      new File(System.getenv(REFUSAL_FLAG)).delete();
    }
  },

  /** Needs a low limit on open files. */
  DESCRIPTORS {
    @Override
    void begin() throws InterruptedException {
      // The JVM's own threads open files for a moment, so one refusal may not be the last word.
      for (int pass = 0; pass < 3; pass++) {
        try {
          while (true) {
            hoard.add(new FileInputStream("/dev/null"));
          }
        } catch (FileNotFoundException noneLeft) {
          Thread.sleep(1);
        }
      }
    }

    @Override
    void end() throws IOException {
      for (FileInputStream file : hoard) {
        file.close();
      }
      hoard.clear();
    }
  };

  static final String REFUSAL_FLAG = "REFUSE_THREADS_WHILE";

  private static final List<FileInputStream> hoard = new ArrayList<>();
  private static volatile Object @Nullable [] ballast;

  abstract void begin() throws Exception;

  abstract void end() throws Exception;
}
