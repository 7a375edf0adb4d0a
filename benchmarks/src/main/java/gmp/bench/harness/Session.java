package gmp.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Runs the trials one at a time, shows progress on stderr, and saves each sample as it comes. */
final class Session {
  private record Turn(int round, Workload workload, Subject subject) {}

  private final Setup setup;
  private final Results results;

  Session(Setup setup, Results results) {
    this.setup = setup;
    this.results = results;
  }

  /** Returns the number of trials that failed. */
  int run(List<Workload> workloads, List<Subject> subjects, int rounds)
      throws IOException, InterruptedException {
    List<Turn> turns = new ArrayList<>();
    for (int round = 1; round <= rounds; round++) {
      for (Workload workload : workloads) {
        List<Subject> order = new ArrayList<>(subjects);
        order.removeIf(subject -> !workload.probe().suits(subject));
        Collections.rotate(order, 1 - round); // Nobody always goes first, or after the same burden.
        for (Subject subject : order) {
          turns.add(new Turn(round, workload, subject));
        }
      }
    }
    if (turns.isEmpty()) {
      throw new IllegalArgumentException("none of these subjects takes part in these workloads");
    }

    Runtime.getRuntime().addShutdownHook(new Thread(Session::killChildren));
    int failures = 0;
    for (int i = 0; i < turns.size(); i++) {
      Turn turn = turns.get(i);
      System.err.printf(
          "[%3d/%d] round %d  %-18s %-10s ",
          i + 1, turns.size(), turn.round(), turn.workload().name(), turn.subject().name());
      if (!take(turn, i + 1)) {
        failures++;
      }
      results.store(setup.output().resolve("results.tsv"));
    }
    return failures;
  }

  private boolean take(Turn turn, int number) throws IOException, InterruptedException {
    String workload = turn.workload().name();
    Subject subject = turn.subject();
    Path folder = setup.output().resolve(number + "-" + workload + "-" + subject.kind().label);
    Trial trial = new Trial(setup, subject, Files.createDirectory(folder));
    FutureTask<Map<String, Double>> task =
        new FutureTask<>(() -> turn.workload().probe().measure(trial));
    Thread worker = new Thread(task, "trial");
    worker.start();
    String failure;
    try {
      record(turn, task.get(setup.timeLimit().toSeconds(), TimeUnit.SECONDS));
      return true;
    } catch (ExecutionException e) {
      failure = String.valueOf(e.getCause());
    } catch (TimeoutException e) {
      failure = "still running after " + setup.timeLimit().toSeconds() + " s";
    }
    killChildren();
    worker.join();
    System.err.println("FAILED: " + failure + "; see " + folder);
    results.note(
        "FAILED: %s as %s in round %d: %s"
            .formatted(workload, subject.name(), turn.round(), failure));
    return false;
  }

  private void record(Turn turn, Map<String, Double> figures) {
    figures.forEach(
        (metric, value) ->
            results.add(
                turn.workload().name(), metric, turn.subject().name(), turn.round(), value));
    System.err.println(
        turn.workload().metrics().stream()
            .filter(metric -> figures.containsKey(metric.key()))
            .limit(3)
            .map(
                metric ->
                    Spread.format(figures.getOrDefault(metric.key(), 0.0)) + " " + metric.unit())
            .collect(Collectors.joining("; ")));
  }

  private static void killChildren() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
