package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Hello;
import gmp.bench.workload.Http;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Times hello world from launch to exit, over and over, and takes the median. */
final class StartupProbe implements Probe {
  @Override
  public boolean suits(Subject subject) {
    return subject.kind() != Kind.VIRTUAL;
  }

  @Override
  public Map<String, Double> measure(Trial trial) throws IOException, InterruptedException {
    // Only the launch that warms the file cache writes counters, since writing them takes time.
    launch(trial, trial.statsOption());
    trial.checkRanAsGs();

    List<Double> millis = new ArrayList<>();
    long end = System.nanoTime() + trial.setup().measure().toNanos();
    do {
      millis.add(launch(trial, ""));
    } while (System.nanoTime() - end < 0 && millis.size() < 50);
    return Map.of("time", Spread.of(millis).median());
  }

  private static double launch(Trial trial, String agentOptions)
      throws IOException, InterruptedException {
    Setup setup = trial.setup();
    List<String> command = new ArrayList<>();
    if (trial.subject().kind() == Kind.GO) {
      command.addAll(List.of(setup.goTwins().toString(), "Hello", "0", "0", "0"));
    } else {
      command.add(setup.java().toString());
      command.addAll(trial.jvmFlags(agentOptions));
      command.addAll(List.of("-cp", setup.helloJar().toString(), Hello.class.getName()));
    }
    long start = System.nanoTime();
    try (Child child = new Child(trial, command, Map.of())) {
      String output = child.finish();
      long nanos = System.nanoTime() - start;
      if (!output.contains(Http.BODY)) {
        throw new IOException("hello world did not greet");
      }
      return nanos / 1e6;
    }
  }
}
