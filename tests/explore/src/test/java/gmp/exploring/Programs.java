package gmp.exploring;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import gmp.exploring.programs.Atomicity;
import gmp.exploring.programs.Liveness;
import gmp.exploring.programs.Order;
import gmp.exploring.programs.Sound;
import gmp.exploring.programs.Timing;
import gmp.testing.Outcome;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The lists of programs, and what exploring them must give. */
final class Programs {
  static final List<String> FAULTY = in(Atomicity.class, Order.class, Liveness.class, Timing.class);
  static final List<String> SOUND = in(Sound.class);

  /** The failures that are not the default for their class. */
  private static final Map<String, String> FAILURES =
      Map.of(
          "Order.taskDroppedByShutdownNow", "DEADLOCK",
          "Order.exitBeforeWorkersEnd", "EXIT",
          "Liveness.spinForLostUpdate", "LIVELOCK");

  private static final int ENOUGH_TO_FIND = 200_000;

  private Programs() {}

  private static List<String> in(Class<?>... groups) {
    return Stream.of(groups)
        .flatMap(group -> Stream.of(group.getDeclaredMethods()))
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .map(method -> method.getDeclaringClass().getSimpleName() + "." + method.getName())
        .sorted()
        .toList();
  }

  /** Each fault is found, as the failure that it is, and its token replays. */
  static Stream<DynamicTest> found(Path scratch, String... threads) throws IOException {
    List<String> runs = runs(FAULTY, "faulty", threads);
    Outcome outcome = Commands.suite(scratch, ENOUGH_TO_FIND, runs);
    return runs.stream().map(run -> test(outcome, run, failureOf(run) + " .*, replays: .*"));
  }

  /** A JVM option changes neither the schedule that first fails, nor what it shrinks to. */
  static Stream<DynamicTest> foundAlike(Path scratch, String option, List<String> names)
      throws IOException {
    List<String> runs = runs(names, "faulty", "platform", "virtual");
    Outcome plain = Commands.suite(Files.createTempDirectory(scratch, ""), ENOUGH_TO_FIND, runs);
    Outcome outcome = Commands.suite(scratch, ENOUGH_TO_FIND, runs, option);
    return runs.stream()
        .map(run -> test(outcome, run, Pattern.quote(plain.value(run).split(":", 2)[0]) + ".*"));
  }

  static Stream<DynamicTest> quiet(
      Path scratch, List<String> names, int schedules, String... threads) throws IOException {
    List<String> runs = runs(names, "fixed", threads);
    Outcome outcome = Commands.suite(scratch, schedules, runs);
    return runs.stream().map(run -> test(outcome, run, "PASSED, .*"));
  }

  private static List<String> runs(List<String> names, String twin, String... threads) {
    return Stream.of(threads)
        .flatMap(kind -> names.stream().map(name -> name + "/" + twin + "/" + kind))
        .toList();
  }

  private static String failureOf(String run) {
    String usual = run.startsWith("Liveness.") ? "DEADLOCK" : "EXCEPTION";
    return FAILURES.getOrDefault(run.substring(0, run.indexOf('/')), usual);
  }

  private static DynamicTest test(Outcome outcome, String run, String expected) {
    return dynamicTest(
        run, () -> assertTrue(outcome.value(run).matches(expected), outcome.value(run)));
  }
}
