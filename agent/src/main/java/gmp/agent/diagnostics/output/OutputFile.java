package gmp.agent.diagnostics.output;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import org.jspecify.annotations.Nullable;

/**
 * A file that one JVM at a time writes, though many may have been given its name. The claim is a
 * lock of the operating system's, which ends with the process however that ends. Closing any stream
 * of the file would end it too, so a claimed file stays open.
 */
public final class OutputFile {
  /** Far past the end, since on Windows a lock keeps readers from the bytes that it covers. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  private final File file;

  // The collector would close a stream that is not referred to.
  private @Nullable FileOutputStream claimed;
  private @Nullable FileLock lock;
  private @Nullable OutputStream out;

  /** Does not touch the file. */
  public OutputFile(File file) {
    this.file = file;
  }

  /** False if another JVM has the file. It never waits, and leaves the contents as they are. */
  public boolean claim() {
    if (file.exists() && !file.isFile()) {
      return true; // Opening a pipe could block, and a device is there to be shared.
    }
    try {
      claimed = new FileOutputStream(file, true);
      lock = claimed.getChannel().tryLock(LOCKED_BYTE, 1, false);
      if (lock == null) {
        claimed.close();
      }
      return lock != null;
    } catch (OverlappingFileLockException ours) {
      return false;
    } catch (IOException | SecurityException | OutOfMemoryError | LinkageError noLock) {
      // Some file systems have no locks. If the file cannot be written at all, open says why.
      return true;
    }
  }

  /** Explains a failed {@link #claim}. */
  public String whyTaken() {
    return "another JVM is writing " + file + "; put %p in the name to give each its own";
  }

  /** Empties the file. Call {@link #finish}, and do not close the stream. */
  public OutputStream open() throws IOException {
    out = new FileOutputStream(file);
    return out;
  }

  /** Nothing more will be written. A pipe's reader sees its end, and a claim lasts. */
  public void finish() {
    if (out != null && lock == null) {
      try {
        out.close();
      } catch (IOException ignored) {
        // The stream has no buffer, so each write has reported its own failure.
      }
    }
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
