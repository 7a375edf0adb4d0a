package gmp.agent.viewer;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One trace, and the exports wanted of it. They are all made in one pass. */
public final class Viewer {
  private final Path file;
  private final TraceReader trace;
  private final List<Timeline> timelines = new ArrayList<>();

  /**
   * Reads the file.
   *
   * @throws BadTrace if it is no trace that this gmp can read
   */
  public Viewer(Path file) throws IOException {
    this.file = file;
    this.trace = new TraceReader(file);
  }

  /** Asks for the page, with its timeline beginning {@code fromNanos} into the trace. */
  public void addPage(Writer out, long fromNanos) {
    timelines.add(new Page(out, String.valueOf(file.getFileName()), fromNanos));
  }

  /** Asks for the Trace Event format. */
  public void addTraceEvents(Writer out) {
    timelines.add(new TraceEvents(out));
  }

  /** Writes the exports, and gives the summary. Call it once. */
  public Outcome run() throws IOException {
    Run run = Replay.of(trace, timelines);
    return new Outcome(Summary.of(run), run.caveats);
  }

  /** The summary, and the warnings that it includes. */
  public record Outcome(String summary, List<String> caveats) {}
}
