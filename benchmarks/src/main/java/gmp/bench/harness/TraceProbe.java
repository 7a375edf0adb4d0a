package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Relay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Records a million events, times their conversion, and zooms the page if there is a Chromium. */
final class TraceProbe implements Probe {
  private static final int LEAST_EVENTS = 1_000_000;
  private static final int HOPS = 350_000;

  /**
   * Zooms from the whole trace to a few slices, and again with a G selected. Reading a pixel makes
   * the browser finish each frame. The result replaces the page, for {@code --dump-dom} to print.
   */
  private static final String ZOOMING =
      """
      <script>
      timeline.draw();
      const opened = performance.now(), frames = [], middle = about.to * 0.6;
      for (const g of [null, routines.at(-1)]) {
        select(g);
        for (let span = about.to; span > 2000; span /= 1.15) {
          const began = performance.now();
          timeline.show(middle - span * 0.6, middle + span * 0.4);
          timeline.draw();
          timeline.canvas.getContext('2d').getImageData(0, 0, 1, 1);
          frames.push(performance.now() - began);
        }
      }
      timeline.draw = timeline.resize = () => {};
      document.documentElement.textContent = `\\nresult open ${opened}\\n` +
          `result frame ${d3.quantile(frames, 0.95)}\\n`;
      </script>
      """;

  @Override
  public boolean suits(Subject subject) {
    return subject.kind() == Kind.GMP;
  }

  @Override
  public Map<String, Double> measure(Trial trial) throws IOException, InterruptedException {
    Setup setup = trial.setup();
    List<String> record = new ArrayList<>(List.of(setup.java().toString()));
    record.addAll(trial.jvmFlags("trace=relay.trace," + trial.statsOption()));
    record.addAll(List.of("-cp", setup.workloadJar().toString(), Relay.class.getName(), "" + HOPS));
    run(trial, record);
    trial.checkRanAsGs();
    Matcher events = Pattern.compile("([\\d,]+) events;").matcher(convert(trial));
    long count = events.find() ? Long.parseLong(events.group(1).replace(",", "")) : 0;
    if (count < LEAST_EVENTS) {
      throw new IOException("the trace has only " + count + " events");
    }

    Map<String, Double> figures = new HashMap<>(Map.of("events", (double) count));
    for (String format : List.of("html", "json")) {
      long start = System.nanoTime();
      convert(trial, "--" + format, "relay." + format);
      figures.put(format, (System.nanoTime() - start) / 1e9);
    }
    Files.delete(trial.folder().resolve("relay.json"));
    Path chromium = Tools.onPath("chromium").orElse(null);
    if (chromium != null) {
      figures.putAll(zoom(trial, chromium));
    }
    return figures;
  }

  private static Map<String, Double> zoom(Trial trial, Path chromium)
      throws IOException, InterruptedException {
    Path page = Files.copy(trial.folder().resolve("relay.html"), trial.folder().resolve("z.html"));
    Files.writeString(page, ZOOMING, StandardOpenOption.APPEND);
    String flags =
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
            + " --disable-component-update --disable-sync --user-data-dir=chromium"
            + " --window-size=1400,1000 --dump-dom"
            + (System.getProperty("user.name").equals("root") ? " --no-sandbox" : "");
    List<String> command = new ArrayList<>(List.of(chromium.toString(), page.toUri().toString()));
    command.addAll(1, List.of(flags.split(" ", -1)));
    try (Child browser = new Child(trial, command, Map.of())) {
      browser.awaitResult("frame");
      browser.finish();
      return browser.results();
    } finally {
      Files.delete(page);
    }
  }

  private static String convert(Trial trial, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(trial.setup().java().toString(), "-jar"));
    command.addAll(List.of(trial.agentJar().toString(), "trace", "relay.trace"));
    command.addAll(List.of(flags));
    return run(trial, command);
  }

  private static String run(Trial trial, List<String> command)
      throws IOException, InterruptedException {
    try (Child child = new Child(trial, command, Map.of())) {
      return child.finish();
    }
  }
}
