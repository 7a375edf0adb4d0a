package gmp.bench.harness;

import gmp.bench.harness.Subject.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    description = "Measures gmp beside platform threads, virtual threads and Go.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Main implements Callable<Integer> {
  @Parameters(
      paramLabel = "WORKLOAD",
      description = "A name, or the part before a dash. Default: all but apps.")
  List<String> words = new ArrayList<>();

  @Option(
      names = {"-q", "--quick"},
      description = "For tuning: one round, 1 s warm-up, 1 s measured, a scale of 0.2.")
  boolean quick;

  @Option(
      names = {"-r", "--rounds"},
      paramLabel = "N",
      description = "Default: 5.")
  @Nullable Integer rounds;

  @Option(names = "--warm-up", paramLabel = "SECONDS", description = "In each process. Default: 3.")
  @Nullable Integer warmUpSeconds;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description = "Measured in each process. Default: 5.")
  @Nullable Integer measureSeconds;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiplies the applications' fixed work. Default: 1.")
  @Nullable Double scale;

  @Option(
      names = {"-s", "--subjects"},
      split = ",",
      paramLabel = "NAME",
      description = "Of platform, idle-agent, virtual, gmp and go. Default: all that can run.")
  List<String> subjectNames = new ArrayList<>();

  @Option(
      names = "--variant",
      paramLabel = "OPTIONS",
      description = "Adds gmp with these agent options as a subject of its own. Repeatable.")
  List<String> variants = new ArrayList<>();

  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "Adds another build of the agent as a subject of its own. Repeatable.")
  List<Path> otherJars = new ArrayList<>();

  @Option(
      names = "--agent",
      paramLabel = "OPTIONS",
      description = "Agent options for gmp and its variants.")
  String agentOptions = "";

  @Option(
      names = {"-J", "--jvm"},
      paramLabel = "FLAG",
      description = "A flag for every measured JVM. Repeatable. {dir} is the trial's folder.")
  List<String> jvmFlags = new ArrayList<>();

  /** Acted on by the script, which starts the harness on that JDK. */
  @Option(names = "--jdk", paramLabel = "FOLDER", description = "Default: the best one installed.")
  @Nullable Path jdk;

  @Option(names = "--go", paramLabel = "FILE", description = "Default: go on the PATH.")
  @Nullable Path go;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "A new folder for the results. Default: under benchmarks/target/results.")
  @Nullable Path output;

  @Option(
      names = "--together",
      description =
          "Runs a round's subjects at once, so that the machine's noise meets them alike.")
  boolean together;

  @Option(names = "--chart", description = "Also writes the chart to docs/benchmarks.svg.")
  boolean publishChart;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Measures nothing; reports on this results.tsv. Repeatable: later files win.")
  List<Path> stored = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  private final Path root = Path.of(System.getProperty("bench.root", "")).toAbsolutePath();
  private final Results results = new Results();

  public static void main(String[] args) {
    CommandLine commandLine = new CommandLine(new Main());
    commandLine.getCommandSpec().usageMessage().footer("%nWorkloads: " + workloadNames());
    commandLine.setExecutionExceptionHandler(
        (failure, command, parsed) -> {
          boolean badInput = failure instanceof IllegalArgumentException;
          System.err.println("benchmarks/run: " + (badInput ? failure.getMessage() : failure));
          return badInput ? 2 : 1;
        });
    System.exit(commandLine.execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = outputFolder();
    int failures = 0;
    if (stored.isEmpty()) {
      failures = measure(folder);
    }
    for (Path file : stored) {
      results.load(file);
    }

    String report = new Report(results).markdown();
    String chart = Chart.draw(results);
    Files.createDirectories(folder);
    results.store(folder.resolve("results.tsv"));
    Files.writeString(folder.resolve("results.md"), report);
    Files.writeString(folder.resolve("chart.svg"), chart);
    System.out.print("\n" + report);
    System.err.println("\nresults.md, results.tsv, chart.svg and logs are in " + folder);
    if (publishChart) {
      if (failures > 0) {
        System.err.println("docs/benchmarks.svg is left as it was, since trials failed");
      } else {
        Files.writeString(
            Files.createDirectories(root.resolve("docs")).resolve("benchmarks.svg"), chart);
      }
    }
    return failures == 0 ? 0 : 1;
  }

  private int measure(Path folder) throws IOException, InterruptedException {
    int roundCount = positive("--rounds", rounds, 5);
    Duration warmUp = Duration.ofSeconds(positive("--warm-up", warmUpSeconds, 3));
    Duration measure = Duration.ofSeconds(positive("--time", measureSeconds, 5));
    double work = Objects.requireNonNullElse(scale, quick ? 0.2 : 1);
    require(work > 0 && work <= 25, "--scale must be above 0, and at most 25");
    Setup setup = new Setup(root, folder, warmUp, measure, work, jvmFlags);
    List<Workload> workloads = workloads();
    Optional<Path> goProgram = go == null ? Tools.onPath("go") : Optional.of(go.toAbsolutePath());
    List<Subject> subjects = subjects(goProgram.isPresent());
    List<Subject> active = workloads.stream().flatMap(w -> w.subjects(subjects).stream()).toList();

    String machine = Tools.describeMachine();
    if (active.stream().anyMatch(subject -> subject.kind() == Kind.GO)) {
      machine += ", " + Tools.buildGoTwins(goProgram.orElseThrow(), setup);
    }
    results.note(machine);
    if (!Applications.ALL.containsAll(workloads)) {
      results.note(
          "Rounds: %d, each in a fresh process with %d s of warm-up and %d s measured"
              .formatted(roundCount, warmUp.toSeconds(), measure.toSeconds()));
    }
    if (workloads.stream().anyMatch(Applications.ALL::contains)) {
      results.note("Rounds of the applications: " + roundCount + ", at a scale of " + work);
    }
    if (together) {
      results.note("The subjects of a round ran at the same time");
    }
    if (!agentOptions.isEmpty() || !jvmFlags.isEmpty()) {
      results.note("Agent options: [" + agentOptions + "]; JVM flags: " + jvmFlags);
    }
    Files.createDirectories(folder);
    return new Session(setup, results).run(workloads, subjects, roundCount, together);
  }

  private int positive(String option, @Nullable Integer given, int usual) {
    int value = Objects.requireNonNullElse(given, quick ? 1 : usual);
    require(value > 0, option + " must be at least 1");
    return value;
  }

  private List<Workload> workloads() {
    for (String word : words) {
      require(
          Catalog.ALL.stream().anyMatch(workload -> workload.isSelectedBy(word)),
          "no workload named '" + word + "'. There are: " + workloadNames());
    }
    List<Workload> chosen = new ArrayList<>(Catalog.ALL);
    if (words.isEmpty()) {
      chosen.removeAll(Applications.ALL); // They are large downloads.
    } else {
      chosen.removeIf(workload -> words.stream().noneMatch(workload::isSelectedBy));
    }
    if (Tools.onPath("wrk").isEmpty() && chosen.removeIf(w -> w.probe() instanceof HttpProbe)) {
      require(words.isEmpty(), "the HTTP workloads need wrk on the PATH");
      System.err.println("Leaving out the HTTP workloads: there is no wrk on the PATH.");
    }
    return chosen;
  }

  private List<Subject> subjects(boolean hasGo) {
    List<String> names = new ArrayList<>(subjectNames);
    if (names.isEmpty()) {
      Stream.of(Kind.values()).forEach(kind -> names.add(kind.label));
    }
    if (!hasGo) {
      leaveOut(names, Kind.GO, "there is no go on the PATH (see --go)");
    }
    if (Runtime.version().feature() < 21) {
      leaveOut(names, Kind.VIRTUAL, "virtual threads need JDK 21 (see --jdk)");
    }
    variants.forEach(options -> names.add("gmp:" + options));
    for (Path jar : otherJars) {
      require(Files.isRegularFile(jar), "--jar: there is no file " + jar);
      names.add(Subject.OTHER_JAR + jar);
    }
    return names.stream()
        .distinct()
        .map(name -> Subject.parse(name).withCommonOptions(agentOptions))
        .toList();
  }

  private void leaveOut(List<String> names, Kind kind, String reason) {
    require(!subjectNames.contains(kind.label), reason);
    if (names.remove(kind.label)) {
      System.err.println("Leaving out " + kind.label + ": " + reason + ".");
    }
  }

  private Path outputFolder() {
    if (output != null) {
      require(!Files.exists(output), "--out: " + output + " already exists");
      return output.toAbsolutePath();
    }
    LocalDateTime now = LocalDateTime.now(ZoneId.systemDefault());
    return root.resolve("benchmarks/target/results")
        .resolve(now.format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss")));
  }

  private static String workloadNames() {
    return Catalog.ALL.stream().map(Workload::name).collect(Collectors.joining(", "));
  }

  private static void require(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalArgumentException(complaint);
    }
  }
}
