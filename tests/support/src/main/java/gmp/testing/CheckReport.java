package gmp.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import gmp.testing.Checks.Verdict;
import java.net.URLDecoder;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Turns the output of {@link Checks} into JUnit tests. */
final class CheckReport {
  private static final Pattern LINE =
      Pattern.compile("^" + Checks.PREFIX + "(\\w+) ([A-Z]+) (\\S*)$", Pattern.MULTILINE);

  private CheckReport() {}

  static Stream<DynamicTest> of(Outcome outcome) {
    List<MatchResult> lines = LINE.matcher(outcome.out()).results().toList();
    return Stream.concat(
        lines.stream().map(line -> dynamicTest(line.group(1), () -> judge(line, outcome))),
        Stream.of(dynamicTest("every check ran", () -> assertComplete(lines.size(), outcome))));
  }

  private static void judge(MatchResult line, Outcome outcome) {
    Verdict verdict = Verdict.valueOf(line.group(2));
    String detail = line.group(1) + ": " + URLDecoder.decode(line.group(3), UTF_8);
    if (verdict == Verdict.SKIPPED) {
      abort(detail);
    } else if (verdict == Verdict.FAILED) {
      fail(detail + "$ " + String.join(" ", outcome.command()) + " " + line.group(1));
    }
  }

  private static void assertComplete(int reported, Outcome outcome) {
    outcome.assertSuccess();
    assertFalse(reported == 0, outcome::toString);
    assertEquals(outcome.number(Checks.PREFIX + "count"), reported, outcome::toString);
    assertFalse(outcome.err().lines().anyMatch(l -> l.startsWith("gmp:")), outcome::toString);
  }
}
