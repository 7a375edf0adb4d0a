package gmp.agent.cli;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** {@code ps PID} and {@code dump PID}. */
final class ReportCommand {
  /** Long enough for a million stacks. The attach mechanism itself would wait for ever. */
  private static final long PATIENCE_SECONDS = 120;

  private ReportCommand() {}

  static void run(String report, List<String> args) throws Failure {
    if (args.size() != 1 || !args.get(0).matches("[0-9]{1,9}")) {
      String problem =
          args.size() == 1 ? "'" + args.get(0) + "' is not a process id" : "expected one PID";
      throw Failure.usage(problem, report + " PID");
    }
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new Failure(
          report + " needs the jdk.attach module, which this java lacks; use a JDK's");
    }
    long pid = Long.parseLong(args.get(0));
    FutureTask<String> asking = new FutureTask<>(() -> new Target(pid).ask(report));
    Thread asker = new Thread(asking);
    asker.setDaemon(true);
    asker.start();
    try {
      System.out.print(asking.get(PATIENCE_SECONDS, TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Failure failure
          ? failure
          : new Failure("cannot read process " + pid + ": " + e.getCause());
    } catch (TimeoutException | InterruptedException e) {
      throw new Failure(
          "process %d has not answered in %d s; its JVM may be waiting for a safepoint"
              .formatted(pid, PATIENCE_SECONDS));
    }
  }
}
