package gmp.agent.cli;

import static gmp.agent.engine.EngineSupport.CONTINUATIONS;
import static gmp.agent.engine.EngineSupport.FIRST_WITH_CONTINUATIONS;

import gmp.agent.base.Log;
import gmp.agent.diagnostics.survey.Survey;
import gmp.selftest.SelfTest;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code doctor}: which engine this JVM gets and why, what does not fit, and a self-test. */
final class DoctorCommand {
  private static final Pattern RUNNING = Pattern.compile("gmp: the (\\w+) engine is running.*");

  /** The line that a program's user would see. */
  private static final Pattern OBSTACLE =
      Pattern.compile("gmp: (.*); (using the threads engine|the program runs unchanged).*");

  private DoctorCommand() {}

  static void run(List<String> args) throws Failure {
    if (!args.isEmpty()) {
      throw Failure.usage("doctor takes no arguments", "doctor");
    }
    System.out.printf(
        "gmp %s on JDK %s, %s, %s %s%n",
        DoctorCommand.class.getPackage().getImplementationVersion(),
        Runtime.version(),
        System.getProperty("java.vm.name"),
        System.getProperty("os.name"),
        System.getProperty("os.arch"));
    List<String> trial = ChildJvm.run("procs=1,verbose=on", SelfTest.class.getName());
    Optional<String> engine = find(RUNNING, trial);
    printEngine(engine, find(OBSTACLE, trial));
    boolean fits = printMisses(ChildJvm.run("", "-D" + Survey.PROPERTY + "=true", "-version"));
    boolean passed = printSelfTest(trial, engine.isPresent());
    if (engine.isEmpty()) {
      throw new Failure("no engine runs on this JVM");
    } else if (!passed) {
      throw new Failure("the self-test failed");
    } else if (!fits) {
      throw new Failure("this JDK lacks something that an engine requires");
    }
  }

  private static void printEngine(Optional<String> engine, Optional<String> obstacle) {
    String cost =
        engine
            .map(
                name ->
                    name
                        + (name.equals(CONTINUATIONS)
                            ? ", so threads are cheap"
                            : ", so threads are not cheap"))
            .orElse("none");
    String usual =
        engine.isEmpty()
            ? "the JVM did not start with the agent"
            : engine.get().equals(CONTINUATIONS)
                ? "this JDK has all that the engine requires"
                : "cheap threads need JDK " + FIRST_WITH_CONTINUATIONS + " or later";
    System.out.printf("%nEngine: %s%nWhy: %s%n", cost, obstacle.orElse(usual));
  }

  /** Returns whether all that is required is there. */
  private static boolean printMisses(List<String> survey) {
    System.out.printf("%nWhat does not fit:%n");
    List<String[]> misses =
        survey.stream()
            .filter(line -> line.startsWith(Survey.MARK))
            .map(line -> line.split(" ", 4))
            .toList();
    for (String[] miss : misses) {
      System.out.printf("  %s engine, %s: %s%n", miss[1], miss[2], miss[3]);
    }
    if (!survey.contains(Survey.END)) {
      System.out.println("  not known, since the agent stopped before it had compared everything");
      return false;
    } else if (misses.isEmpty()) {
      System.out.println("  nothing");
    }
    return misses.stream().noneMatch(miss -> miss[2].equals(Survey.REQUIRED));
  }

  /** Returns whether it passed. */
  private static boolean printSelfTest(List<String> trial, boolean hadEngine) {
    System.out.printf("%nSelf-test:%n");
    boolean whole = trial.contains(SelfTest.END);
    if (!hadEngine && whole) {
      System.out.println("  skipped");
      return false;
    }
    for (String line : trial) {
      boolean isResult = line.startsWith(SelfTest.PASSED) || line.startsWith(SelfTest.FAILED);
      // A JVM that ended early may have said why.
      if (isResult || (!whole && !line.startsWith("gmp: "))) {
        System.out.println("  " + Log.oneLine(line));
      }
    }
    if (!whole) {
      System.out.printf(
          "  %sthe JVM ended there, or hung for %d s%n",
          SelfTest.FAILED, ChildJvm.PATIENCE_SECONDS);
    }
    return whole && trial.stream().noneMatch(line -> line.startsWith(SelfTest.FAILED));
  }

  private static Optional<String> find(Pattern pattern, List<String> lines) {
    return lines.stream()
        .map(pattern::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .findFirst();
  }
}
