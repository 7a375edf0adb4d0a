package gmp.explore.launch;

import gmp.explore.launch.Result.Status;
import gmp.explore.search.Token;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs {@code explore}: a search in one JVM, and then the replay of its failure in a fresh one. */
public final class Launcher {
  private static final int OLDEST_JDK = 25;
  private static final int NO_FAILURE = 0;
  private static final int FAILURE = 1;
  private static final int TROUBLE = 2;
  private static final String USAGE =
      "usage: java -jar gmp.jar explore [--seconds N] [--schedules N] [--seed N] [--strategy NAME]"
          + " [--replay TOKEN] [--html OUT] -- JAVA-ARGUMENTS";

  private Launcher() {}

  /**
   * Runs the command, and returns its exit status.
   *
   * @param explorer this module's jar, in a folder that the caller will delete
   */
  public static int run(Path explorer, Path byteBuddy, List<String> arguments)
      throws IOException, InterruptedException {
    int dashes = arguments.indexOf("--");
    if (dashes < 0 || dashes == arguments.size() - 1) {
      return trouble("explore needs the arguments for java, after --; " + USAGE);
    }
    List<String> options = arguments.subList(0, dashes);
    Request request;
    try {
      request = Request.parse(options);
    } catch (IllegalArgumentException e) {
      return trouble(e.getMessage() + "; " + USAGE);
    }
    int release = Runtime.version().feature();
    if (release < OLDEST_JDK) {
      return trouble("explore needs JDK " + OLDEST_JDK + " or later, and this is JDK " + release);
    }
    ExploringJvm jvm =
        new ExploringJvm(explorer, byteBuddy, arguments.subList(dashes + 1, arguments.size()));
    Result result = jvm.run(options);
    if (result.status() == Status.FAILED && request.replay() == null) {
      result = confirm(jvm, options, result);
    }
    return report(result);
  }

  /** The replay explains the failure, and shows that it owes nothing to earlier schedules. */
  private static Result confirm(ExploringJvm jvm, List<String> options, Result found)
      throws IOException, InterruptedException {
    for (boolean warm : new boolean[] {false, true}) {
      List<String> replay = new ArrayList<>(options);
      replay.addAll(List.of("--replay", Token.parse(found.token()).withWarm(warm).text()));
      Result replayed = jvm.run(replay);
      if (replayed.status() != Status.DIVERGED) {
        return replayed;
      }
    }
    return Result.unrepeatable(found.message());
  }

  private static int report(Result result) {
    switch (result.status()) {
      case PASSED -> {
        System.out.println(result.message());
        return NO_FAILURE;
      }
      case FAILED -> {
        System.out.println("\nTo run this schedule again, give explore --replay " + result.token());
        return FAILURE;
      }
      default -> {
        return trouble(result.message());
      }
    }
  }

  private static int trouble(String message) {
    System.err.println("gmp: " + message.replaceAll("\\p{Cc}", " "));
    return TROUBLE;
  }
}
