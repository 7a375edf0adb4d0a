package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Has JMH measure one method of {@link Kernels} in a JVM that it forks. */
record KernelProbe(String method) implements Probe {
  private static final int ITERATIONS = 5;

  /** Under an agent, the JIT compiler has the class rewriter to get through as well. */
  private static final int WARM_UP_ITERATIONS = 2 * ITERATIONS;

  /** A kernel never switches, so virtual threads add nothing, and Go would compare compilers. */
  @Override
  public boolean suits(Subject subject) {
    return subject.kind() == Kind.PLATFORM || subject.kind() == Kind.GMP;
  }

  @Override
  public Map<String, Double> measure(Trial trial) throws RunnerException, IOException {
    boolean underGmp = trial.subject().kind() == Kind.GMP;
    Path rewritten = trial.folder().resolve("classes");
    List<String> flags = new ArrayList<>(List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"));
    flags.add("-D" + Kernels.EXPECT_G_PROPERTY + "=" + underGmp);
    flags.addAll(trial.jvmFlags(trial.statsOption() + ",dumpclasses=" + rewritten));

    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(Pattern.quote(Kernels.class.getName() + "." + method) + "$")
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.MICROSECONDS)
                    .forks(1)
                    .jvmArgs(flags.toArray(String[]::new))
                    .warmupIterations(WARM_UP_ITERATIONS)
                    .warmupTime(
                        TimeValue.milliseconds(trial.setup().warmUp().toMillis() / ITERATIONS))
                    .measurementIterations(ITERATIONS)
                    .measurementTime(
                        TimeValue.milliseconds(trial.setup().measure().toMillis() / ITERATIONS))
                    .shouldFailOnError(true)
                    .output(trial.folder().resolve("output.log").toString())
                    .build())
            .runSingle();

    trial.checkRanAsGs();
    boolean checksAsUsual = !trial.subject().agentOptions().matches("(?i).*(preempt|clude).*");
    if (underGmp && checksAsUsual && !holdsKernels(rewritten)) {
      throw new IOException("the agent put no checks into the kernels");
    }
    return Map.of("time", result.getPrimaryResult().getStatistics().getPercentile(50));
  }

  private static boolean holdsKernels(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.anyMatch(file -> file.toString().endsWith("Kernels.class"));
    }
  }
}
