package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.load.Load;
import gmp.bench.load.Loopback;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Runs a real application through a fixed {@link Load}, and watches its process from outside.
 *
 * @param module its folder in {@code benchmarks/apps}, or null if it is in the harness's own jar
 * @param command the measured JVM's own flags, main class and arguments
 * @param clients the main class of a second JVM that makes the load, or null if the measured one
 *     does
 */
record AppProbe(
    @Nullable String module, List<String> command, @Nullable String clients, Fixture.Maker fixture)
    implements Probe {
  /** The clients share the CPUs, so they should spend little on compiling and collecting. */
  private static final List<String> CLIENT_FLAGS =
      List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  @Override
  public boolean suits(Subject subject) {
    return subject.kind() == Kind.PLATFORM || subject.kind() == Kind.GMP;
  }

  @Override
  public Duration timeLimit(Setup setup) {
    return Duration.ofSeconds((long) (120 + 120 * setup.scale()));
  }

  @Override
  public Map<String, Double> measure(Trial trial)
      throws IOException, InterruptedException, ExecutionException {
    Map<String, Double> figures;
    try (Scratch data = new Scratch(trial.folder().resolve("data"));
        Fixture prepared = fixture.make(trial, data.folder())) {
      figures =
          clients == null
              ? measureAlone(trial, prepared.environment())
              : measureServer(trial, clients, prepared.environment());
    }
    trial.checkRanAsGs();
    return figures;
  }

  private Map<String, Double> measureAlone(Trial trial, Map<String, String> environment)
      throws IOException, InterruptedException {
    List<String> launch = java(trial, trial.jvmFlags(trial.statsOption()), command);
    launch.add(Double.toString(trial.setup().scale()));
    try (Child application = new Child(trial, launch, environment)) {
      return watch(application, application);
    }
  }

  /** The clients start first, so that their start and their preparations are not measured. */
  private Map<String, Double> measureServer(
      Trial trial, String mainClass, Map<String, String> environment)
      throws IOException, InterruptedException, ExecutionException {
    List<String> arguments = List.of(mainClass, Double.toString(trial.setup().scale()));
    try (Child load = new Child(trial, java(trial, CLIENT_FLAGS, arguments), Map.of())) {
      List<String> flags = new ArrayList<>(trial.jvmFlags(trial.statsOption()));
      flags.add("-Dserver.port=" + (int) load.awaitResult(Loopback.PORT));
      try (Child server = new Child(trial, java(trial, flags, command), environment)) {
        Future<?> logging = server.drainInBackground();
        load.endWith(server);
        Map<String, Double> figures = watch(server, load);
        server.terminate();
        logging.get();
        return figures;
      }
    }
  }

  private static Map<String, Double> watch(Child measured, Child load)
      throws IOException, InterruptedException {
    Map<String, Double> figures = new HashMap<>();
    try (Watch watch = new Watch(measured)) {
      double coldUnits = load.awaitResult(Load.WARMED);
      Usage cold = watch.endPart();
      double warmUnits = load.awaitResult(Load.FINISHED);
      Usage warm = watch.endPart();
      figures.putAll(cold.then(warm).figures("", coldUnits + warmUnits));
      figures.putAll(warm.figures("warm-", warmUnits));
    }
    load.closeInput();
    figures.put("p99", load.awaitResult("p99"));
    figures.put("warm-p99", load.awaitResult("warm-p99"));
    load.finish();
    return figures;
  }

  private List<String> java(Trial trial, List<String> flags, List<String> arguments) {
    Setup setup = trial.setup();
    Path jar = module == null ? setup.workloadJar() : setup.applicationJar(module);
    List<String> launch = new ArrayList<>(List.of(setup.java().toString(), "-Xmx1g"));
    launch.addAll(flags);
    launch.addAll(List.of("-cp", jar.toString()));
    launch.addAll(arguments);
    return launch;
  }
}
