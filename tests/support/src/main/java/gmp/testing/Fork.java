package gmp.testing;

import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.platform.commons.JUnitException;
import org.opentest4j.AssertionFailedError;

/** A command to run in a child process, usually the {@code java} of {@link Jdk#forTests}. */
public final class Fork {
  /** Variables that would change the child's options or add to its output. */
  private static final Set<String> NOT_INHERITED =
      Set.of(
          "JAVA_TOOL_OPTIONS",
          "JDK_JAVA_OPTIONS",
          "_JAVA_OPTIONS",
          "GMP_OPTIONS",
          "GOMAXPROCS",
          "CLASSPATH");

  private final Path program;
  private final List<String> jvmOptions = new ArrayList<>();
  private final Set<Path> classPath = new LinkedHashSet<>();
  private final List<String> arguments = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private Duration timeout = Duration.ofSeconds(60);
  private @Nullable Path directory;
  private @Nullable Path statsFile;

  private Fork(Path program) {
    this.program = program;
  }

  /** Any program, such as {@code gcc} or a script. */
  public static Fork program(Path program) {
    return new Fork(program);
  }

  /** A JVM with no agent. */
  public static Fork java() {
    return new Fork(Jdk.forTests().tool("java"));
  }

  /** Short for {@code java().agent(options)}. */
  public static Fork withAgent(String options) {
    return java().agent(options);
  }

  /** The jar that the system property {@code gmp.jar} names. */
  public static Path agentJar() {
    Path jar = Path.of(System.getProperty("gmp.jar", "")).toAbsolutePath().normalize();
    if (!Files.isRegularFile(jar)) {
      throw new IllegalStateException("-Dgmp.jar must name the built agent, not " + jar);
    }
    return jar;
  }

  /** The jar or folder that {@code type} came from. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Adds the agent after the JVM options so far, with {@code stats=} added to its options for
   * {@link Outcome#stats}. For an exact flag, use {@link #jvm} and {@link #agentJar}.
   */
  @CanIgnoreReturnValue
  public Fork agent(String options) {
    Path jar = agentJar();
    statsFile = Child.temporaryFile(".json");
    String separator = options.isEmpty() ? "" : ",";
    return jvm(
        "-javaagent:" + jar + "=" + options + separator + "stats=" + statsFile,
        "-D" + Probe.AGENT_EXPECTED + "=true");
  }

  @CanIgnoreReturnValue
  public Fork jvm(String... options) {
    jvmOptions.addAll(List.of(options));
    return this;
  }

  @CanIgnoreReturnValue
  public Fork classPath(Path... entries) {
    classPath.addAll(List.of(entries));
    return this;
  }

  /** Puts the jars or folders of these classes on the class path. */
  @CanIgnoreReturnValue
  public Fork classPathOf(Class<?>... types) {
    return classPath(Stream.of(types).map(Fork::locationOf).toArray(Path[]::new));
  }

  /** Puts this package and JUnit's assertions on the class path. */
  @CanIgnoreReturnValue
  public Fork testLibraries() {
    return classPathOf(
        Probe.class, Assertions.class, JUnitException.class, AssertionFailedError.class);
  }

  /** Runs a class of the calling module, which may use the {@link #testLibraries}. */
  @CanIgnoreReturnValue
  public Fork main(Class<?> mainClass, String... args) {
    return classPathOf(mainClass).testLibraries().args(mainClass.getName()).args(args);
  }

  /** Adds what follows the JVM's options: a class name, {@code -jar FILE}, program arguments. */
  @CanIgnoreReturnValue
  public Fork args(String... args) {
    arguments.addAll(List.of(args));
    return this;
  }

  @CanIgnoreReturnValue
  public Fork env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  @CanIgnoreReturnValue
  public Fork directory(Path workingDirectory) {
    directory = workingDirectory;
    return this;
  }

  /** How long the child may live; a minute unless set. */
  @CanIgnoreReturnValue
  public Fork timeout(Duration limit) {
    timeout = limit;
    return this;
  }

  /** Runs the child to its end, with an empty standard input. Fails if it outlives its time-out. */
  public Outcome run() {
    try (Child child = start()) {
      return child.await();
    }
  }

  /** Runs the {@link Check} methods of {@code suite} in one JVM, and gives a test for each. */
  public Stream<DynamicTest> checks(Class<?> suite) {
    return classPathOf(suite).checks(suite.getName());
  }

  /** The same for a class that is already on the child's class path. */
  public Stream<DynamicTest> checks(String suite) {
    return CheckReport.of(main(Checks.class, suite).run());
  }

  /** Starts the child, for a test that talks to it while it runs. */
  public Child start() {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(jvmOptions);
    if (!classPath.isEmpty()) {
      command.add("-cp");
      command.add(classPath.stream().map(Path::toString).collect(joining(File.pathSeparator)));
    }
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeAll(NOT_INHERITED);
    builder.environment().putAll(environment);
    if (directory != null) {
      builder.directory(directory.toFile());
    }
    try {
      return new Child(builder, timeout, statsFile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
