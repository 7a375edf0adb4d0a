package gmp.bench.harness;

import gmp.bench.harness.Results.Series;
import gmp.bench.harness.Subject.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * The README's chart, in SVG: a small panel of bars for each charted workload. Every panel has its
 * own linear scale. A bar that would dwarf the rest is drawn broken, with its true figure beside
 * it.
 */
final class Chart {
  private static final List<Kind> KINDS = List.of(Kind.PLATFORM, Kind.VIRTUAL, Kind.GMP, Kind.GO);
  private static final int COLUMNS = 3;
  private static final int MARGIN = 20;
  private static final int PANEL_WIDTH = 290;
  private static final int PANEL_HEIGHT = 134;
  private static final int HEADING_HEIGHT = 64;
  private static final int LABEL_WIDTH = 58;
  private static final int BAR_LENGTH = 160;
  private static final int BAR_HEIGHT = 14;
  private static final int BAR_PITCH = 20;
  private static final double DWARFING_RATIO = 4;
  private static final String INK = "#1f2328";
  private static final String FAINT = "#59636e";

  private record Bar(Kind kind, Spread spread) {}

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  static String draw(Results results) {
    List<Workload> charted =
        Catalog.ALL.stream()
            .filter(workload -> workload.chartTitle() != null && !bars(results, workload).isEmpty())
            .toList();
    int width = 2 * MARGIN + COLUMNS * PANEL_WIDTH;
    int height = HEADING_HEIGHT + (charted.size() + COLUMNS - 1) / COLUMNS * PANEL_HEIGHT + MARGIN;

    Chart chart = new Chart();
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='Helvetica, Arial, sans-serif' role='img'>",
        width, height);
    chart.add("<title>gmp beside platform threads, virtual threads and Go</title>");
    chart.add("<rect width='%d' height='%d' rx='6' fill='#ffffff'/>", width, height);
    chart.text(MARGIN, 28, 16, INK, true, "gmp beside platform threads, virtual threads and Go");
    chart.text(
        MARGIN,
        46,
        12,
        FAINT,
        false,
        "Shorter is better. Bars are medians and thin lines their range; a broken bar is off the scale.");
    for (int i = 0; i < charted.size(); i++) {
      int x = MARGIN + i % COLUMNS * PANEL_WIDTH;
      int y = HEADING_HEIGHT + i / COLUMNS * PANEL_HEIGHT;
      chart.panel(x, y, charted.get(i), bars(results, charted.get(i)));
    }
    if (!results.notes().isEmpty()) {
      chart.text(MARGIN, height - 12, 11, FAINT, false, results.notes().get(0));
    }
    chart.add("</svg>");
    return chart.svg.toString();
  }

  private static List<Bar> bars(Results results, Workload workload) {
    List<Bar> bars = new ArrayList<>();
    for (Kind kind : KINDS) {
      Series series = results.series(workload.name(), workload.headline().key(), kind.label);
      if (!series.isEmpty()) {
        bars.add(new Bar(kind, series.spread()));
      }
    }
    return bars;
  }

  private void panel(int x, int y, Workload workload, List<Bar> bars) {
    text(x, y + 14, 13, INK, true, String.valueOf(workload.chartTitle()));
    text(x, y + 30, 11, FAINT, false, workload.headline().unit());
    double scale = fullScale(bars);
    for (int i = 0; i < bars.size(); i++) {
      bar(x, y + 38 + i * BAR_PITCH, bars.get(i), scale);
    }
  }

  /** The figure that fills the panel's width. */
  private static double fullScale(List<Bar> bars) {
    List<Spread> longestFirst =
        bars.stream()
            .map(Bar::spread)
            .sorted(Comparator.comparing(Spread::median).reversed())
            .toList();
    if (bars.size() > 2
        && longestFirst.get(0).median() > DWARFING_RATIO * longestFirst.get(1).median()) {
      return 1.5 * longestFirst.get(1).median();
    }
    return longestFirst.stream().mapToDouble(Spread::high).max().orElseThrow();
  }

  private void bar(int x, int y, Bar bar, double scale) {
    Spread spread = bar.spread();
    boolean isGmp = bar.kind() == Kind.GMP;
    int left = x + LABEL_WIDTH;
    int end = left + length(spread.median(), scale);
    text(x, y + 11, 12, INK, isGmp, bar.kind() == Kind.GO ? "Go" : bar.kind().label);
    rectangle(left, y, end - left, BAR_HEIGHT, colour(bar.kind()));
    if (spread.median() > scale) {
      add(
          "<polygon points='%d,%d %d,%d %d,%d %d,%d' fill='#ffffff'/>",
          end - 16, y, end - 11, y, end - 17, y + BAR_HEIGHT, end - 22, y + BAR_HEIGHT);
    } else {
      int low = left + length(spread.low(), scale);
      end = left + length(spread.high(), scale);
      rectangle(low, y + BAR_HEIGHT / 2, end - low, 1, INK);
    }
    text(end + 5, y + 11, 12, INK, isGmp, Spread.format(spread.median()));
  }

  private static int length(double value, double scale) {
    return (int) Math.max(1, Math.round(BAR_LENGTH * Math.min(1, value / scale)));
  }

  private static String colour(Kind kind) {
    return switch (kind) {
      case GMP -> "#e8710a";
      case GO -> "#7fcbe0";
      case VIRTUAL -> "#8492a6";
      case PLATFORM, IDLE_AGENT -> "#c6ccd4";
    };
  }

  private void rectangle(int x, int y, int width, int height, String fill) {
    if (width > 0) {
      add("<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>", x, y, width, height, fill);
    }
  }

  private void text(int x, int y, int size, String fill, boolean bold, String content) {
    add(
        "<text x='%d' y='%d' font-size='%d' fill='%s' font-weight='%s'>%s</text>",
        x,
        y,
        size,
        fill,
        bold ? "bold" : "normal",
        content.replace("&", "&amp;").replace("<", "&lt;"));
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
