package gmp.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** Every sample of a session, and notes on its conditions. Stored as tab-separated text. */
final class Results {
  private static final String HEADER = "workload\tmetric\tsubject\tround\tvalue";

  private record Key(String workload, String metric, String subject) {}

  /** The samples of one figure, by round. */
  record Series(Map<Integer, Double> byRound) {
    boolean isEmpty() {
      return byRound.isEmpty();
    }

    Spread spread() {
      return Spread.of(byRound.values());
    }

    /** Pairs the samples round by round. A round that either side lacks is left out. */
    Series dividedBy(Series other) {
      Map<Integer, Double> ratios = new TreeMap<>();
      byRound.forEach(
          (round, value) -> {
            Double divisor = other.byRound.get(round);
            if (divisor != null && divisor != 0) {
              ratios.put(round, value / divisor);
            }
          });
      return new Series(ratios);
    }

    /** The mean in each round that all the series have. */
    static Series mean(List<Series> all) {
      Map<Integer, Double> means = new TreeMap<>();
      for (Series series : all) {
        series.byRound.forEach(
            (round, value) -> means.merge(round, value / all.size(), Double::sum));
      }
      all.forEach(series -> means.keySet().retainAll(series.byRound.keySet()));
      return new Series(means);
    }

    /** The geometric mean in each round that all the series have. */
    static Series geometricMean(List<Series> all) {
      return mean(all.stream().map(series -> series.map(Math::log)).toList()).map(Math::exp);
    }

    private Series map(DoubleUnaryOperator function) {
      Map<Integer, Double> mapped = new TreeMap<>();
      byRound.forEach((round, value) -> mapped.put(round, function.applyAsDouble(value)));
      return new Series(mapped);
    }
  }

  private final Map<Key, Map<Integer, Double>> samples = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  void add(String workload, String metric, String subject, int round, double value) {
    samples
        .computeIfAbsent(new Key(workload, metric, subject), key -> new TreeMap<>())
        .put(round, value);
  }

  void note(String text) {
    notes.add(text.replace('\n', ' '));
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  Series series(String workload, String metric, String subject) {
    return new Series(samples.getOrDefault(new Key(workload, metric, subject), Map.of()));
  }

  /** The subjects that have samples, in the order of their kinds. */
  List<Subject> subjects() {
    return samples.keySet().stream()
        .map(Key::subject)
        .distinct()
        .map(Subject::parse)
        .sorted(Comparator.comparing(Subject::kind).thenComparing(Subject::name))
        .toList();
  }

  /** Adds a stored session. Its workloads replace any of the same name, so rounds never mix. */
  void load(Path file) throws IOException {
    Results stored = new Results();
    for (String line : Files.readAllLines(file)) {
      String[] fields = line.split("\t", -1);
      if (line.startsWith("# ")) {
        note(line.substring(2));
      } else if (fields.length != 5) {
        throw new IOException(file + " is not a results file: " + line);
      } else if (!line.equals(HEADER)) {
        stored.add(
            fields[0],
            fields[1],
            fields[2],
            Integer.parseInt(fields[3]),
            Double.parseDouble(fields[4]));
      }
    }
    List<String> replaced = stored.samples.keySet().stream().map(Key::workload).toList();
    samples.keySet().removeIf(key -> replaced.contains(key.workload()));
    samples.putAll(stored.samples);
  }

  void store(Path file) throws IOException {
    List<String> lines = new ArrayList<>();
    notes.forEach(note -> lines.add("# " + note));
    lines.add(HEADER);
    samples.forEach(
        (key, byRound) ->
            byRound.forEach(
                (round, value) ->
                    lines.add(
                        String.join(
                            "\t",
                            key.workload(),
                            key.metric(),
                            key.subject(),
                            "" + round,
                            "" + value))));
    Files.write(file, lines);
  }
}
