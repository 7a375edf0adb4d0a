package gmp.exploring;

import gmp.explore.control.Ending;
import gmp.explore.jdk.Internals;
import gmp.explore.report.Explanation;
import gmp.explore.search.Runner;
import gmp.explore.search.Sampling;
import gmp.explore.search.Search;
import gmp.explore.search.Token;
import gmp.explore.search.Trial;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.util.concurrent.TimeUnit;

/**
 * Explores many programs in one JVM, since starting one for each would take minutes. It goes on the
 * boot class path, so it is not itself the program.
 */
public final class Suite {
  private static final int REPLAYS = 100;

  /** No search is limited by time, which a busy machine would make flaky. */
  private static final long DEADLINE = System.nanoTime() + TimeUnit.HOURS.toNanos(1);

  private Suite() {}

  /** Takes the most schedules, and then the arguments of each program, joined by slashes. */
  public static void main(String[] args) throws Exception {
    PrintStream out = System.out;
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    Class<?> scenario =
        ClassLoader.getSystemClassLoader().loadClass("gmp.exploring.programs.Scenario");
    MethodHandle main = Internals.method(scenario, "main", String[].class);
    for (int i = 1; i < args.length; i++) {
      Object arguments = args[i].split("/", -1);
      Runner runner = new Runner(() -> Internals.call(main, arguments), nowhere, nowhere);
      long start = System.nanoTime();
      String result = explore(runner, Integer.parseInt(args[0]));
      out.println(args[i] + "=" + result + ", " + (System.nanoTime() - start) / 1_000_000 + " ms");
    }
  }

  private static String explore(Runner runner, int schedules) {
    Search search = new Search(runner, Sampling.MIXED, 0, false);
    while (search.schedules() < schedules) {
      Trial trial = search.next(DEADLINE);
      Ending ending = trial.ending();
      if (ending.isFailure()) {
        Trial shrunk = search.shrink(trial);
        return String.format(
            "%s in schedule %d, %d switches, %s: %s",
            ending.kind(),
            search.schedules(),
            shrunk.schedule().switches(),
            replays(runner, shrunk) ? "replays" : "diverges",
            Explanation.headline(ending));
      } else if (ending.kind() != Ending.Kind.PASSED && ending.kind() != Ending.Kind.LINGERED) {
        return ending.kind() + " " + ending.detail();
      }
    }
    return "PASSED";
  }

  private static boolean replays(Runner runner, Trial failed) {
    Token token = Token.parse(failed.token().text());
    int replays = failed.ending().kind() == Ending.Kind.LIVELOCK ? 1 : REPLAYS;
    for (int i = 0; i < replays; i++) {
      if (!runner.replay(token, DEADLINE, schedule -> g -> {}).token().equals(token)) {
        return false;
      }
    }
    return true;
  }
}
