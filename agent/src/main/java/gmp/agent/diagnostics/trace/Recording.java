package gmp.agent.diagnostics.trace;

import gmp.agent.base.Log;
import gmp.agent.diagnostics.incident.Incidents;
import gmp.agent.diagnostics.inspect.Observers;
import gmp.agent.diagnostics.output.OutputFile;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.jdk.OsParking;
import gmp.runtime.OsThread;
import java.io.File;
import java.io.IOException;

/** The life of a trace: its thread, its file, and its three endings. */
public final class Recording implements Runnable {
  private static final long MILLISECOND = 1_000_000;

  /** What {@code kill -9} can lose. */
  private static final long ROUND = 100 * MILLISECOND;

  /** How long the JVM's exit waits for a disk or a pipe that has stalled. */
  private static final long EXIT_PATIENCE = 5000 * MILLISECOND;

  private final OutputFile file;
  private final Buffers buffers;
  private final Tracer tracer;
  private final Incidents incidents;
  private final OsThread thread;
  private volatile boolean exiting;
  private volatile boolean finished;

  private Recording(Engine engine, OutputFile file) {
    this.file = file;
    buffers = new Buffers(Installed.scheduler().procs());
    tracer = new Tracer(engine, buffers);
    tracer.begin();
    incidents = Incidents.listen(tracer, true);
    thread = Installed.platform().newThread("gmp-trace", null, this);
  }

  /** Records from now until the JVM exits, the file reaches its limit, or a write fails. */
  public static void start(Engine engine, File path) {
    OutputFile file = new OutputFile(path);
    // It is claimed now, before the program can start a JVM with the same options.
    if (!file.claim()) {
      Log.warn("this JVM records no trace: " + file.whyTaken());
      return;
    }
    Recording recording = new Recording(engine, file);
    Observers.set(Installed.scheduler(), recording.tracer, true);
    recording.thread.launch();
    ExitHooks.add(recording.new AtExit());
  }

  @Override
  public void run() {
    try {
      if (!writeUntilExit(new TraceWriter(buffers, file.open(), Format.SIZE_LIMIT))) {
        Log.warn("the trace has stopped at its limit of " + (Format.SIZE_LIMIT >> 20) + " MiB");
      }
    } catch (IOException | SecurityException | OutOfMemoryError e) {
      Log.warn("the trace has stopped: cannot write " + file + ": " + e.getMessage());
    } finally {
      file.finish();
      buffers.close();
      finished = true;
    }
    if (!exiting) {
      Observers.set(Installed.scheduler(), tracer, false);
      Incidents.listen(tracer, false);
    }
  }

  private boolean writeUntilExit(TraceWriter writer) throws IOException {
    while (!exiting) {
      if (!writer.round(false)) {
        return false;
      }
      thread.parkFor(ROUND);
    }
    incidents.round();
    buffers.close();
    return writer.round(true);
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
