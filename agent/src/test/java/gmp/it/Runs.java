package gmp.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.testing.Check;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** The ways in which these tests run a program, and what they require of the JDK. */
final class Runs {
  /**
   * Stands in a list of agent options for a JVM with no agent, which shows that a check is fair.
   */
  static final String NO_AGENT = "no agent";

  private Runs() {}

  static Fork fork(String options) {
    return options.equals(NO_AGENT) ? Fork.java() : Fork.withAgent(options);
  }

  /** Runs a suite of checks once for each set of options. */
  static Stream<DynamicNode> each(Function<Fork, Stream<DynamicTest>> suite, String... options) {
    return Stream.of(options).map(each -> dynamicContainer(each, suite.apply(fork(each))));
  }

  static Stream<DynamicNode> each(Class<?> suite, String... options) {
    return each(fork -> fork.checks(suite), options);
  }

  static void assumeJdk(int oldest) {
    assumeTrue(Jdk.forTests().feature() >= oldest, "applies to JDK " + oldest + " and later");
  }

  static void assumeContinuations() {
    assumeTrue(Jdk.forTests().feature() >= 21, "applies to the continuations engine");
  }

  /** Compiles a suite that needs a newer JDK than this module's, from the test resources. */
  static Path compile(Path folder, String name, String... javacOptions) throws IOException {
    String classPath =
        Stream.of(Runs.class, Check.class, Test.class, org.opentest4j.AssertionFailedError.class)
            .map(type -> Fork.locationOf(type).toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> options = new ArrayList<>(List.of("-cp", classPath));
    options.addAll(List.of(javacOptions));
    Map<String, String> source = Map.of(name + ".java", resource(name + ".java"));
    return Jdk.forTests().compile(folder, source, options.toArray(String[]::new));
  }

  /** Runs a suite that {@link #compile} has built. */
  static Stream<DynamicTest> compiledChecks(Fork fork, Path classes, String name) {
    return fork.classPath(classes).classPathOf(Runs.class).checks("gmp.it.programs." + name);
  }

  static String resource(String name) throws IOException {
    try (InputStream in = Runs.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
