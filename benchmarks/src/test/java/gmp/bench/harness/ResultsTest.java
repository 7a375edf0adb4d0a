package gmp.bench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.bench.harness.Results.Series;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsTest {
  @Test
  void spreadIsMedianAndRange() {
    assertEquals(new Spread(2, 1, 90), Spread.of(List.of(90.0, 1.0, 2.0)));
    assertEquals(new Spread(2.5, 1, 90), Spread.of(List.of(90.0, 1.0, 3.0, 2.0)));
  }

  @Test
  void figuresHaveThreeDigits() {
    assertEquals("12,300", Spread.format(12_345.6));
    assertEquals("0.0457", Spread.format(0.045678));
  }

  @Test
  void ratiosPairRoundsAndDropUnpairedOnes() {
    Series gmp = new Series(Map.of(1, 10.0, 2, 300.0, 3, 7.0));
    Series peer = new Series(Map.of(1, 20.0, 2, 400.0, 4, 1.0));
    assertEquals(Map.of(1, 0.5, 2, 0.75), gmp.dividedBy(peer).byRound());
  }

  @Test
  void meanNeedsEverySeries() {
    List<Series> all = List.of(new Series(Map.of(1, 1.0, 2, 1.0)), new Series(Map.of(1, 2.0)));
    assertEquals(Map.of(1, 1.5), Series.mean(all).byRound());
  }

  @Test
  void theApplicationsMeanIsGeometricAndLeavesOutARoundWithAFailure() {
    Results results = new Results();
    for (Workload application : Applications.ALL) {
      boolean slow = application.name().equals("apps-kafka");
      results.add(application.name(), "warm-cpu", "platform", 1, 10);
      results.add(application.name(), "warm-cpu", "platform", 2, 10);
      results.add(
          application.name(), "warm-cpu", "gmp", 1, slow ? 10 << Applications.ALL.size() : 10);
      if (!slow) {
        results.add(application.name(), "warm-cpu", "gmp", 2, 1);
      }
    }

    List<String> means =
        new Report(results).markdown().lines().filter(line -> line.contains("geometric")).toList();
    assertEquals(1, means.size());
    assertTrue(means.get(0).matches(".* 2\\.00 \\| +<= 0\\.9x MISSED \\|"), means.get(0));
  }

  @Test
  void storedResultsAreJudgedAgainstTheirTargets(@TempDir Path folder) throws IOException {
    Results measured = new Results();
    measured.add("http-100", "cpu", "virtual", 1, 100);
    measured.add("http-100", "cpu", "gmp", 1, 90);
    measured.add("chan-select", "time", "go", 1, 100);
    measured.add("chan-select", "time", "gmp", 1, 140);
    measured.store(folder.resolve("results.tsv"));
    Results loaded = new Results();
    loaded.load(folder.resolve("results.tsv"));

    String report = new Report(loaded).markdown();
    assertTrue(report.contains("0.90 | <= 0.8x MISSED"), report);
    assertTrue(report.contains("<= 1.5x met"), report);
  }
}
