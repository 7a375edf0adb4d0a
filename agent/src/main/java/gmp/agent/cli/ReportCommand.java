package gmp.agent.cli;

import java.util.List;

/** {@code ps PID} and {@code dump PID}. */
final class ReportCommand {
  private ReportCommand() {}

  static void run(String report, List<String> args) throws Failure {
    long pid = new Arguments(report + " PID", args).pid();
    System.out.print(new Target(pid).ask(report));
  }
}
