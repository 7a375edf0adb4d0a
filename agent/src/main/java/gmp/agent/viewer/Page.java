package gmp.agent.viewer;

import static gmp.agent.diagnostics.inspect.Words.duration;
import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.trace.Block;
import gmp.agent.viewer.Findings.Finding;
import gmp.agent.viewer.Findings.Section;
import gmp.agent.viewer.Routine.Site;
import gmp.agent.viewer.Routine.State;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the self-contained page. Its tables are rows of varints in Base64, which {@code model.js}
 * reads back in the same order. Text from the program goes only into the JSON block.
 */
final class Page implements Timeline {
  /** More than this would make the page slow to open. */
  static final int MOST_SLICES = 2_000_000;

  private static final List<String> SCRIPTS =
      List.of(
          "/gmp/shaded/d3/d3.min.js",
          "model.js",
          "paint.js",
          "timeline.js",
          "cursor.js",
          "table.js",
          "panels.js");

  private final Writer out;
  private final String title;
  private final long from;
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Table slices = new Table();
  private final Table marks = new Table();
  private final Table samples = new Table();

  /** Each counter's value as the timeline begins. */
  private final Map<Integer, Long> openingValues = new LinkedHashMap<>();

  private long until = Long.MAX_VALUE;

  /** The timeline begins {@code from} nanoseconds into the trace. Totals cover all of it. */
  Page(Writer out, String title, long from) {
    this.out = out;
    this.title = title;
    this.from = from;
  }

  @Override
  public void slice(Routine g, long end, String ending) {
    if (end < from || g.since > until) {
      return;
    }
    slices.row(end);
    slices.add(end - g.since, g.since - g.readyAt, g.index, g.p + 1L, g.m, g.state.ordinal());
    slices.add(g.waker == null ? 0 : g.waker.index + 1L, intern(g.heldOnM ? g.reason : ending));
    if (slices.rows == MOST_SLICES) {
      until = end;
    }
  }

  @Override
  public void mark(long time, Mark mark, int p, int m, String detail) {
    if (time >= from && time <= until) {
      marks.row(time);
      marks.add(mark.ordinal(), p + 1L, m + 1L, intern(detail));
    }
  }

  @Override
  public void sample(long time, int counter, long value) {
    if (time < from) {
      openingValues.put(counter, value);
    } else if (time <= until) {
      addOpeningValues();
      samples.row(time);
      samples.add(counter, value);
    }
  }

  @Override
  public void finish(Run run) throws IOException {
    addOpeningValues();
    Table routines = new Table();
    run.routines.forEach(g -> addRoutine(routines, g));
    Table pauses = new Table();
    for (Run.Pause pause : run.pauses) {
      pauses.row(0);
      pauses.add(pause.began(), pause.nanos(), intern(pause.collector()));
    }
    long start = Math.min(from, run.duration);
    long end = Math.min(until, run.duration);
    List<String> caveats = new ArrayList<>(run.caveats);
    if (start > 0 || end < run.duration) {
      caveats.add(
          "The timeline shows %s to %s; --from chooses its start. The totals cover the whole trace."
              .formatted(duration(start), duration(end)));
    }
    String about =
        Json.object(
            "title", Json.string(title),
            "from", start,
            "to", end,
            "duration", run.duration,
            "procs", run.procs,
            "overview", Json.array(run.overview(), Json::string),
            "caveats", Json.array(caveats, Json::string),
            "findings", Json.array(Findings.of(run), Page::json),
            "marks", Json.array(List.of(Mark.values()), mark -> Json.string(mark.label)),
            "strings", Json.array(strings.keySet(), Json::string));

    out.append(resource("page.html")).append("<style>\n").append(resource("page.css"));
    out.append("</style>\n<script type=\"application/json\" id=\"about\">");
    out.append(about).append("</script>\n");
    routines.write(out, "routines");
    slices.write(out, "slices");
    marks.write(out, "marks");
    samples.write(out, "samples");
    pauses.write(out, "pauses");
    out.append("<!-- This page includes D3.\n").append(resource("/gmp/shaded/d3/LICENSE"));
    out.append("-->\n");
    for (String script : SCRIPTS) {
      out.append("<script>\n").append(resource(script)).append("</script>\n");
    }
  }

  private void addOpeningValues() {
    if (!openingValues.isEmpty()) {
      openingValues.forEach(
          (counter, value) -> {
            samples.row(from);
            samples.add(counter, value);
          });
      openingValues.clear();
    }
  }

  private void addRoutine(Table table, Routine g) {
    table.row(0);
    table.add(g.born, g.created ? 1 : 0, intern(g.reason));
    table.add(g.id, intern(g.name), g.creator, g.state.ordinal(), g.since);
    table.add(g.timeIn(State.RUNNING), g.timeIn(State.SYSCALL));
    table.add(g.timeIn(State.RUNNABLE), g.timeIn(State.BLOCKED));
    table.add(g.runs, g.preemptions + g.retakes, g.waitsForP.longest, g.pinnedWaits.total);
    table.add(g.blockedFor.size());
    g.blockedFor.forEach((reason, nanos) -> table.add(intern(reason), nanos));
  }

  private int intern(String text) {
    return strings.computeIfAbsent(text, absent -> strings.size());
  }

  private static String json(Section section) {
    return Json.object(
        "title", Json.string(section.title()),
        "none", Json.string(section.none()),
        "items", Json.array(section.findings(), Page::json));
  }

  private static String json(Finding finding) {
    Site site = finding.site();
    return Json.object(
        "g", finding.g() == null ? Routine.NONE : finding.g().index,
        "subject", Json.string(finding.subject()),
        "nanos", finding.nanos(),
        "detail", Json.string(finding.detail()),
        "code", Json.string(site == null ? "" : site.code()),
        "stack", Json.string(site == null ? "" : site.stack()),
        "from", finding.began(),
        "to", finding.began() + finding.longest());
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException("gmp's jar has no " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Rows that each begin with the time since the row before. */
  private static final class Table {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final byte[] scratch = new byte[128];
    private long time;
    int rows;

    void row(long at) {
      add(at - time);
      time = at;
      rows++;
    }

    void add(long... numbers) {
      int size = 0;
      for (long number : numbers) {
        size = Block.putVarint(scratch, size, number);
      }
      bytes.write(scratch, 0, size);
    }

    void write(Writer out, String id) throws IOException {
      out.append("<script type=\"text/plain\" id=\"" + id + "\" data-rows=\"" + rows + "\">");
      out.append(Base64.getEncoder().encodeToString(bytes.toByteArray())).append("</script>\n");
    }
  }
}
