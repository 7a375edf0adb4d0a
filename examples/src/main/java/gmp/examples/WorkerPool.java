package gmp.examples;

import gmp.Chan;
import gmp.Gmp;
import gmp.Select;
import gmp.WaitGroup;
import java.time.Duration;

/** Three workers share a channel of jobs, and give up on any job that takes too long. */
public final class WorkerPool {
  private static final int WORKERS = 3;
  private static final int JOBS = 9;
  private static final Duration PATIENCE = Duration.ofMillis(300);

  private WorkerPool() {}

  public static void main(String[] args) {
    Chan<Integer> jobs = new Chan<>(JOBS);
    for (int job = 1; job <= JOBS; job++) {
      jobs.send(job);
    }
    jobs.close();

    Chan<String> reports = new Chan<>();
    WaitGroup workers = new WaitGroup();
    for (int i = 1; i <= WORKERS; i++) {
      String name = "worker " + i;
      workers.go(() -> jobs.forEach(job -> attempt(name + ": job " + job, job, reports)));
    }
    Gmp.go(
        () -> {
          workers.await();
          reports.close();
        });
    reports.forEach(System.out::println);
  }

  private static void attempt(String label, int job, Chan<String> reports) {
    Chan<Integer> answer = new Chan<>(1);
    Chan<Object> cancelled = new Chan<>();
    Gmp.go(() -> askSlowService(job, answer, cancelled));
    new Select()
        .receive(answer, square -> reports.send(label + " gave " + square))
        .timeout(PATIENCE, () -> reports.send(label + " timed out"))
        .run();
    cancelled.close();
  }

  /** Every fourth job would take an hour. */
  private static void askSlowService(int job, Chan<Integer> answer, Chan<Object> cancelled) {
    Duration takes = job % 4 == 0 ? Duration.ofHours(1) : Duration.ofMillis(10L * job);
    new Select()
        .receive(cancelled, closed -> {})
        .timeout(takes, () -> answer.send(job * job))
        .run();
  }
}
