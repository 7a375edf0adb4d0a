package gmp.agent.diagnostics.trace;

import gmp.agent.base.Log;
import gmp.agent.diagnostics.output.OutputFile;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.jdk.OsParking;
import gmp.runtime.OsThread;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;

/** The life of {@code trace=FILE}: its thread, its file, and its three endings. */
public final class Recording implements Runnable {
  private static final long MILLISECOND = 1_000_000;

  /** How long the JVM's exit waits for a disk or a pipe that has stalled. */
  private static final long EXIT_PATIENCE = 5000 * MILLISECOND;

  private final OutputFile file;
  private final Feed feed = new Feed(Format.SIZE_LIMIT, FlightRecorder.heapAllowed());
  private final Session session;
  private final OsThread thread;
  private volatile boolean exiting;
  private volatile boolean finished;

  private Recording(OutputFile file) {
    this.file = file;
    thread = Installed.platform().newThread("gmp-trace-file", null, this);
    session = Session.join(feed);
  }

  /** Records from now until the JVM exits, the file reaches its limit, or a write fails. */
  public static void start(File path) {
    OutputFile file = new OutputFile(path);
    // It is claimed now, before the program can start a JVM with the same options.
    if (!file.claim()) {
      Log.warn("this JVM records no trace: " + file.whyTaken());
      return;
    }
    Recording recording = new Recording(file);
    recording.thread.launch();
    ExitHooks.add(recording.new AtExit());
  }

  @Override
  public void run() {
    try {
      write(new BufferedOutputStream(file.open()));
      if (feed.reachedLimit()) {
        Log.warn("the trace has stopped at its limit of " + (Format.SIZE_LIMIT >> 20) + " MiB");
      }
    } catch (IOException | SecurityException | OutOfMemoryError e) {
      Log.warn("the trace has stopped: cannot write " + file + ": " + e.getMessage());
    } finally {
      file.finish();
      finished = true;
      session.leave(feed);
    }
  }

  private void write(OutputStream out) throws IOException {
    while (feed.writeTo(out, Long.MAX_VALUE)) {
      out.flush();
      if (exiting) {
        session.finish(feed, Format.AT_EXIT);
      } else {
        thread.parkFor(Session.ROUND / 2);
      }
    }
    out.flush();
  }

  /** It waits as an OS thread, since a G that gave up its P now might never get one back. */
  private final class AtExit implements Runnable {
    @Override
    public void run() {
      exiting = true;
      thread.wake();
      long began = System.nanoTime();
      while (!finished && System.nanoTime() - began < EXIT_PATIENCE) {
        OsParking.park(false, MILLISECOND);
      }
      if (!finished) {
        Log.warn("the trace is cut short: writing " + file + " has stalled");
      }
    }
  }
}
