package gmp.agent.cli;

import gmp.agent.base.Log;
import gmp.agent.engine.EngineSupport;
import java.util.List;
import java.util.Objects;

/** Chooses the command of {@code java -jar gmp.jar}. */
public final class Main {
  private static final List<String> HELP = List.of("help", "-h", "-help", "--help", "--version");

  private Main() {}

  /** Runs a command. With none, prints the usage, the version and the engine that this JDK gets. */
  public static void main(String[] args) {
    try {
      run(List.of(args));
    } catch (Failure failure) {
      Log.warn(String.valueOf(failure.getMessage()));
      System.exit(failure.status);
    }
  }

  private static void run(List<String> args) throws Failure {
    // What follows its two dashes is the program's, and that may be --help.
    if (args.indexOf("explore") == 0 && args.indexOf("--help") != 1) {
      System.exit(ExploreCommand.run(args.subList(1, args.size())));
    }
    if (args.isEmpty() || HELP.contains(args.get(0)) || args.contains("--help")) {
      printUsage();
      return;
    }
    String command = args.get(0);
    List<String> rest = args.subList(1, args.size());
    switch (command) {
      case "ps" -> ReportCommand.ps(rest);
      case "dump" -> ReportCommand.dump(rest);
      case "top" -> TopCommand.run(rest);
      case "profile" -> ProfileCommand.run(rest);
      case "set" -> SetCommand.run(rest);
      case "trace" -> TraceCommand.run(rest);
      case "record" -> RecordCommand.run(rest);
      case "doctor" -> DoctorCommand.run(rest);
      default ->
          throw Failure.usage(
              "there is no command '" + command + "'",
              "ps PID | dump PID | top PID | profile PID | record PID | set PID | trace FILE | doctor");
    }
  }

  private static void printUsage() {
    System.out.printf(
        """
        gmp %s: runs unmodified programs on a port of Go's G-M-P scheduler.
        Engine on this JDK (%s): %s

          java -javaagent:gmp.jar[=OPTIONS] -jar app.jar    run a program
          java -javaagent:gmp.jar=help -version             list the options
          java -jar gmp.jar doctor                          check this JDK, and run a self-test
          java -jar gmp.jar ps PID                          scheduler state and counters of a JVM
          java -jar gmp.jar dump PID                        deadlocks, stacks, locks' owners and leaks
              --seconds N                                   first watch threads start (default 1)
          java -jar gmp.jar top PID                         who runs and who waits, live
              --once                                        print one screen
          java -jar gmp.jar profile PID                     where every thread spends its time
              --seconds N                                   for so long (default 10)
              --html OUT, --pprof OUT, --collapsed OUT      write a flame graph, or its data
          java -jar gmp.jar record PID --out FILE           save the trace that recorder= holds
              --seconds N                                   trace any JVM for so long instead
          java -jar gmp.jar set PID KEY=VALUE...            change procs, slice, recorder, widen, group.*
          java -jar gmp.jar trace FILE                      findings from record or trace=FILE
              --html OUT                                    write a page with a timeline
              --from SECONDS                                begin that timeline later
              --json OUT                                    write the Trace Event format (Perfetto)
          java -jar gmp.jar explore -- JAVA-ARGUMENTS       run a program under many schedules
              --seconds N, --schedules N                    how long to search (10 s)
              --seed N, --strategy mixed|random|pct|pos     which schedules to draw
              --replay TOKEN                                run a failed schedule again
              --html OUT                                    write a page that shows the failure
        """,
        Main.class.getPackage().getImplementationVersion(),
        Runtime.version(),
        Objects.requireNonNullElse(
            EngineSupport.preferred(), "none (it is newer than this gmp can read)"));
  }
}
