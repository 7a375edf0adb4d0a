package gmp.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Runs the trials, shows progress on stderr, and saves each sample as it comes. */
final class Session {
  private record Turn(int round, Workload workload, Subject subject) {
    boolean isBeside(Turn other) {
      return round == other.round && workload.equals(other.workload);
    }
  }

  /** A turn that has begun. */
  private record Running(
      Turn turn, int number, Path folder, FutureTask<Map<String, Double>> task, Thread worker) {}

  private final Setup setup;
  private final Results results;
  private final List<Running> running = new CopyOnWriteArrayList<>();
  private volatile boolean stopping;

  Session(Setup setup, Results results) {
    this.setup = setup;
    this.results = results;
  }

  /**
   * Returns the number of trials that failed.
   *
   * @param together whether the subjects of a round run at the same time, or one after another
   */
  int run(List<Workload> workloads, List<Subject> subjects, int rounds, boolean together)
      throws IOException, InterruptedException {
    List<Turn> turns = new ArrayList<>();
    for (int round = 1; round <= rounds; round++) {
      for (Workload workload : workloads) {
        List<Subject> order = workload.subjects(subjects);
        Collections.rotate(order, 1 - round); // Nobody always goes first, or after the same burden.
        for (Subject subject : order) {
          turns.add(new Turn(round, workload, subject));
        }
      }
    }
    if (turns.isEmpty()) {
      throw new IllegalArgumentException("none of these subjects takes part in these workloads");
    }

    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    int failures = 0;
    for (int i = 0; i < turns.size(); i++) {
      Turn turn = turns.get(i);
      running.add(begin(turn, i + 1));
      if (together && i + 1 < turns.size() && turn.isBeside(turns.get(i + 1))) {
        continue;
      }
      for (Running each : running) {
        failures += finish(each, turns.size()) ? 0 : 1;
      }
      running.clear();
      results.store(setup.output().resolve("results.tsv"));
    }
    return failures;
  }

  private Running begin(Turn turn, int number) throws IOException {
    String name = number + "-" + turn.workload().name() + "-" + turn.subject().kind().label;
    Path folder = Files.createDirectory(setup.output().resolve(name));
    Trial trial = new Trial(setup, turn.subject(), folder);
    FutureTask<Map<String, Double>> task =
        new FutureTask<>(() -> turn.workload().probe().measure(trial));
    Thread worker = new Thread(task, "trial");
    worker.start();
    return new Running(turn, number, folder, task, worker);
  }

  private boolean finish(Running trial, int total) throws InterruptedException {
    Turn turn = trial.turn();
    String workload = turn.workload().name();
    Subject subject = turn.subject();
    System.err.printf(
        "[%3d/%d] round %d  %-18s %-10s ",
        trial.number(), total, turn.round(), workload, subject.name());
    long limit = turn.workload().probe().timeLimit(setup).toSeconds();
    String failure;
    try {
      record(turn, trial.task().get(limit, TimeUnit.SECONDS));
      return true;
    } catch (ExecutionException e) {
      failure = String.valueOf(e.getCause());
    } catch (TimeoutException e) {
      failure = "still running after " + limit + " s";
    }
    killChildren();
    trial.worker().join();
    if (stopping) {
      throw new InterruptedException("stopped");
    }
    System.err.println("FAILED: " + failure + "; see " + trial.folder());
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

  /** On Ctrl-C, ends the trials and gives them a moment to delete their data. */
  private void stop() {
    stopping = true;
    killChildren();
    try {
      for (Running trial : running) {
        trial.worker().join(5_000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void killChildren() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
