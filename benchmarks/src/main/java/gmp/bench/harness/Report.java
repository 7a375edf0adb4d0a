package gmp.bench.harness;

import gmp.bench.harness.Results.Series;
import gmp.bench.harness.Subject.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The results as Markdown, with columns aligned so that it also reads well in a terminal. */
final class Report {
  /** A line of the main table, and the way to its samples from a subject's name. */
  private record Line(String workload, Metric metric, Function<String, Series> samples) {}

  private final Results results;
  private final List<String> subjects;
  private final List<String> gmps;

  Report(Results results) {
    this.results = results;
    subjects = results.subjects().stream().map(Subject::name).toList();
    gmps = subjects.stream().filter(name -> Subject.parse(name).kind() == Kind.GMP).toList();
  }

  String markdown() {
    StringBuilder text = new StringBuilder();
    results.notes().forEach(note -> text.append("- ").append(note).append('\n'));
    text.append(
        "\nFigures are medians. Ratios are taken within each round: median (lowest-highest).\n\n");
    text.append(table(figures()));
    List<List<String>> growth = growth();
    if (growth.size() > 1) {
      text.append("\nCost of each at ten times the count, where 1 is no growth:\n\n")
          .append(table(growth));
    }
    return text.toString();
  }

  private List<List<String>> figures() {
    boolean withGo = subjects.contains(Kind.GO.label) && gmps.contains(Kind.GMP.label);
    List<String> header = new ArrayList<>(List.of("Workload", "Figure"));
    header.addAll(subjects);
    header.add("Peer");
    gmps.forEach(gmp -> header.add(gmp + " / peer"));
    header.add("Target");
    if (withGo) {
      header.add("gmp / go");
    }

    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Line line : lines()) {
      Function<String, Series> samples = line.samples();
      if (subjects.stream().map(samples).allMatch(Series::isEmpty)) {
        continue;
      }
      String peer = line.metric().baseline().label;
      List<String> row = new ArrayList<>(List.of(line.workload(), line.metric().unit()));
      subjects.forEach(subject -> row.add(median(samples.apply(subject))));
      row.add(peer);
      gmps.forEach(gmp -> row.add(ratio(samples.apply(gmp), samples.apply(peer))));
      row.add(verdict(line));
      if (withGo) {
        row.add(ratio(samples.apply(Kind.GMP.label), samples.apply(Kind.GO.label)));
      }
      rows.add(row);
    }
    return rows;
  }

  private List<Line> lines() {
    List<Workload> kernels =
        Catalog.ALL.stream().filter(workload -> workload.isSelectedBy(Catalog.KERNELS)).toList();
    List<Line> lines = new ArrayList<>();
    for (Workload workload : Catalog.ALL) {
      for (Metric metric : workload.metrics()) {
        lines.add(
            new Line(
                workload.name(),
                metric,
                subject -> results.series(workload.name(), metric.key(), subject)));
      }
      if (workload.equals(kernels.get(kernels.size() - 1))) {
        lines.add(
            new Line(
                "kernels, mean",
                Catalog.KERNEL_MEAN,
                subject -> Series.mean(ratios(kernels, Catalog.KERNEL_MEAN, subject))));
      }
      if (workload.equals(Applications.ALL.get(Applications.ALL.size() - 1))) {
        Applications.MEANS.forEach(metric -> lines.add(applicationsMean(metric)));
      }
    }
    return lines;
  }

  private Line applicationsMean(Metric metric) {
    return new Line(
        "apps, geometric mean",
        metric,
        subject -> Series.geometricMean(ratios(Applications.ALL, metric, subject)));
  }

  private List<Series> ratios(List<Workload> workloads, Metric metric, String subject) {
    List<Series> ratios = new ArrayList<>();
    for (Workload workload : workloads) {
      Series peer = results.series(workload.name(), metric.key(), metric.baseline().label);
      ratios.add(results.series(workload.name(), metric.key(), subject).dividedBy(peer));
    }
    return ratios;
  }

  /** Judges gmp itself, not its variants, by its median. */
  private static String verdict(Line line) {
    Double most = line.metric().mostRatio();
    if (most == null) {
      return "";
    }
    Series baseline = line.samples().apply(line.metric().baseline().label);
    Series judged = line.samples().apply(Kind.GMP.label).dividedBy(baseline);
    String goal = "<= " + BigDecimal.valueOf(most).stripTrailingZeros().toPlainString() + "x";
    if (judged.isEmpty()) {
      return goal;
    }
    return goal + (judged.spread().median() <= most ? " met" : " MISSED");
  }

  private List<List<String>> growth() {
    List<String> columns = new ArrayList<>(subjects);
    columns.remove(Kind.IDLE_AGENT.label);
    List<String> header = new ArrayList<>(List.of("Workloads", "Figure"));
    header.addAll(columns);
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Workload workload : Catalog.ALL) {
      String smaller = workload.smaller();
      if (smaller == null) {
        continue;
      }
      String key = workload.headline().key();
      List<String> cells = new ArrayList<>();
      for (String subject : columns) {
        cells.add(
            ratio(
                results.series(workload.name(), key, subject),
                results.series(smaller, key, subject)));
      }
      if (!cells.stream().allMatch(String::isEmpty)) {
        cells.addAll(0, List.of(workload.name() + " / " + smaller, workload.headline().unit()));
        rows.add(cells);
      }
    }
    return rows;
  }

  private static String median(Series series) {
    return series.isEmpty() ? "" : Spread.format(series.spread().median());
  }

  private static String ratio(Series dividend, Series divisor) {
    Series ratios = dividend.dividedBy(divisor);
    return ratios.isEmpty() ? "" : ratios.spread().asRatio();
  }

  /** The first row is the header. The first two columns are labels; the rest align right. */
  private static String table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      for (int column = 0; column < widths.length; column++) {
        String format = "| %" + (column < 2 ? "-" : "") + widths[column] + "s ";
        text.append(String.format(format, rows.get(i).get(column)));
      }
      text.append("|\n");
      if (i == 0) {
        for (int column = 0; column < widths.length; column++) {
          text.append('|').append("-".repeat(widths[column] + 1)).append(column < 2 ? '-' : ':');
        }
        text.append("|\n");
      }
    }
    return text.toString();
  }
}
