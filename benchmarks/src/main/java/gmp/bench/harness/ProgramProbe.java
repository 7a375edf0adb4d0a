package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import gmp.bench.workload.Driver;
import gmp.bench.workload.Program;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs a {@link Program}, or its Go twin, and takes the figures that it reports.
 *
 * @param threads the size of the program's plan
 * @param procs the Ps and carriers to allow, or 0 for the default
 * @param flags the JVM flags that it needs
 * @param absent the subjects that cannot run it
 */
record ProgramProbe(String program, int threads, int procs, List<String> flags, Set<Kind> absent)
    implements Probe {

  static ProgramProbe of(Class<? extends Program> program, int threads) {
    return new ProgramProbe(program.getSimpleName(), threads, 0, List.of(), Set.of());
  }

  ProgramProbe withProcs(int count) {
    return new ProgramProbe(program, threads, count, flags, absent);
  }

  ProgramProbe withHeap(String size) {
    return withFlag("-Xmx" + size);
  }

  ProgramProbe withFlag(String flag) {
    List<String> all = new ArrayList<>(flags);
    all.add(flag);
    return new ProgramProbe(program, threads, procs, all, absent);
  }

  ProgramProbe without(Kind... kinds) {
    return new ProgramProbe(program, threads, procs, flags, Set.of(kinds));
  }

  @Override
  public boolean suits(Subject subject) {
    return Probe.super.suits(subject)
        && !absent.contains(subject.kind())
        && (threads <= MOST_OS_THREADS || !subject.usesOsThreads());
  }

  @Override
  public Map<String, Double> measure(Trial trial) throws IOException, InterruptedException {
    try (Child child = start(trial)) {
      child.finish();
      trial.checkRanAsGs();
      return child.results();
    }
  }

  Child start(Trial trial) throws IOException {
    Setup setup = trial.setup();
    List<String> command = new ArrayList<>();
    if (trial.subject().kind() == Kind.GO) {
      command.add(setup.goTwins().toString());
    } else {
      command.add(setup.java().toString());
      command.addAll(flags);
      if (procs > 0) {
        command.add("-Djdk.virtualThreadScheduler.parallelism=" + procs);
      }
      command.addAll(trial.jvmFlags(trial.statsOption()));
      command.addAll(List.of("-cp", setup.workloadJar().toString(), Driver.class.getName()));
    }
    command.add(program);
    command.add(Integer.toString(threads));
    command.add(Long.toString(setup.warmUp().toMillis()));
    command.add(Long.toString(setup.measure().toMillis()));
    // gmp reads GOMAXPROCS too.
    return new Child(trial, command, procs > 0 ? Map.of("GOMAXPROCS", "" + procs) : Map.of());
  }
}
