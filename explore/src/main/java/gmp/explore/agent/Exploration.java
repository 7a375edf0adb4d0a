package gmp.explore.agent;

import gmp.explore.control.Ending;
import gmp.explore.control.Ending.Kind;
import gmp.explore.control.G;
import gmp.explore.control.RuntimeHooks;
import gmp.explore.control.Schedule;
import gmp.explore.launch.Request;
import gmp.explore.launch.Result;
import gmp.explore.launch.Result.Status;
import gmp.explore.report.Explanation;
import gmp.explore.report.Page;
import gmp.explore.report.Words;
import gmp.explore.search.Runner;
import gmp.explore.search.Search;
import gmp.explore.search.Token;
import gmp.explore.search.Trial;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Carries out a request, a search or a replay, and tells the user how it goes. */
final class Exploration {
  /** Set for a test, which is over when its method is, whatever threads it leaves. */
  private static final String IS_TEST = "gmp.explore.test";

  private static final long FIRST_PROGRESS = TimeUnit.SECONDS.toNanos(2);
  private static final long LONGEST_SILENCE = TimeUnit.SECONDS.toNanos(30);

  /** How long one schedule may take if the search has no limit in time. */
  private static final long LONGEST_SCHEDULE = TimeUnit.SECONDS.toNanos(50);

  private static final long DEBUGGING_TIME = TimeUnit.DAYS.toNanos(365);

  private final Request request;
  private final Runner runner;
  private final PrintStream out;
  private final PrintStream err;
  private final long longestSchedule;

  Exploration(Request request, Runner runner, PrintStream out, PrintStream err, boolean debugged) {
    this.request = request;
    this.runner = runner;
    this.out = out;
    this.err = err;
    longestSchedule = debugged ? DEBUGGING_TIME : LONGEST_SCHEDULE;
  }

  Result run() throws IOException {
    Token token = request.replay();
    return token == null ? search() : replay(token);
  }

  private Result search() throws IOException {
    Search search =
        new Search(runner, request.sampling(), request.seed(), Boolean.getBoolean(IS_TEST));
    long start = System.nanoTime();
    long elapsed = 0;
    long nextProgress = FIRST_PROGRESS;
    while (search.schedules() < request.schedules() && elapsed < request.nanos()) {
      if (elapsed >= nextProgress) {
        err.println("gmp: " + rate(search, elapsed) + ", no failure yet");
        nextProgress = elapsed + Math.min(elapsed, LONGEST_SILENCE);
      }
      boolean isTimed = request.nanos() != Request.UNLIMITED;
      Trial trial = search.next(start + (isTimed ? request.nanos() : elapsed + longestSchedule));
      elapsed = System.nanoTime() - start;
      Ending ending = trial.ending();
      if (ending.isFailure() && search.isSpoiled(trial, System.nanoTime())) {
        return Result.unrepeatable(Explanation.headline(ending));
      } else if (ending.isFailure()) {
        out.println(
            String.format(
                Locale.ROOT,
                "Schedule %,d fails, after %.1f s. Shrinking it, and replaying it in a fresh JVM.",
                search.schedules(),
                elapsed / 1e9));
        return new Result(
            Status.FAILED, Explanation.headline(ending), search.shrink(trial).token().text());
      } else if (ending.kind() == Kind.UNCONTROLLED
          || (ending.kind() == Kind.UNFINISHED && (search.schedules() == 1 || !isTimed))) {
        return uncontrolled(trial);
      } else if (ending.kind() == Kind.UNFINISHED) {
        err.println(
            "gmp: the last schedule had not ended when the time was up, and may be a livelock; give it more --seconds");
      }
    }
    printNotes();
    Schedule withLeftovers = search.withLeftovers();
    if (withLeftovers != null) {
      List<G> threads = withLeftovers.leftovers();
      String others = threads.size() == 1 ? "" : " and " + (threads.size() - 1) + " more";
      err.println(
          "gmp: thread "
              + Words.name(threads.get(0))
              + others
              + " outlived main, and would keep the JVM alive");
    }
    String summary = "No failure in " + rate(search, elapsed) + ".";
    writePage(Page.withoutFailure(summary));
    return Result.of(Status.PASSED, summary);
  }

  private static String rate(Search search, long nanos) {
    return String.format(
        Locale.ROOT,
        "%s and %.1f s (%,.0f a second)",
        Words.count(search.schedules(), "schedule", "schedules"),
        nanos / 1e9,
        search.schedules() * 1e9 / nanos);
  }

  private Result replay(Token token) throws IOException {
    Explanation[] explanation = new Explanation[1];
    Trial trial =
        runner.replay(
            token,
            System.nanoTime() + longestSchedule,
            schedule -> explanation[0] = new Explanation(schedule));
    Ending ending = trial.ending();
    if (ending.kind() == Kind.UNCONTROLLED) {
      return uncontrolled(trial);
    }
    printNotes();
    String why = "the program, its input or the JDK is not what the token was made with";
    if (!ending.isFailure()) {
      return Result.of(Status.DIVERGED, "the replay diverged, and did not fail: " + why);
    }
    Token actual = trial.token().withWarm(token.warm());
    if (actual.failure() != token.failure() || actual.trace() != token.trace()) {
      out.println("The replay diverged, but failed all the same: " + why + ".");
    }
    out.print(explanation[0].text(ending));
    out.flush();
    writePage(Page.of(explanation[0], ending, actual.text()));
    return new Result(Status.FAILED, Explanation.headline(ending), actual.text());
  }

  private static Result uncontrolled(Trial trial) {
    Ending ending = trial.ending();
    if (ending.kind() == Kind.UNFINISHED) {
      String steps = Words.count(trial.schedule().steps(), "step", "steps");
      return Result.of(
          Status.UNCONTROLLED,
          "cannot explore a program that does not end: one schedule was still at work after "
              + steps);
    }
    Throwable thrown = ending.thrown();
    G culprit = ending.culprit();
    String place =
        thrown != null
            ? Words.place(thrown.getStackTrace())
            : culprit != null ? Words.place(culprit.stack()) : "";
    return Result.of(
        Status.UNCONTROLLED,
        "cannot control " + ending.detail() + (place.isEmpty() ? "" : ", at " + place));
  }

  private void printNotes() {
    for (String what : RuntimeHooks.notes()) {
      err.println("gmp: cannot control " + what + "; each call ran as one step");
    }
  }

  private void writePage(String page) throws IOException {
    Path html = request.html();
    if (html != null) {
      Files.write(html, page.getBytes(StandardCharsets.UTF_8));
    }
  }
}
