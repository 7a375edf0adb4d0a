package gmp.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.attach.AttachProtocol;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code top PID}. */
final class TopCommand {
  // The alternate screen, without wrapping or a cursor, and the way back.
  private static final String TAKE_SCREEN = "\033[?1049h\033[?7l\033[?25l";
  private static final String RELEASE_SCREEN = "\033[?25h\033[?7h\033[?1049l";

  private static final String HOME = "\033[H";
  private static final String CLEAR_LINE = "\033[2K";
  private static final String CLEAR_REST = "\033[J";
  private static final String ALARMING = "\033[1;31m$0\033[m";
  private static final String HEADING = "\033[7m$0\033[m";

  private boolean hasScreen;
  private boolean released;

  private TopCommand() {}

  static void run(List<String> args) throws Failure {
    Arguments arguments = new Arguments("top PID [--once]", args);
    long pid = arguments.pid();
    TopCommand top = new TopCommand();
    Runtime.getRuntime().addShutdownHook(new Thread(top::release));
    try (Reply reply = new Target(pid).call(AttachProtocol.TOP)) {
      for (byte[] part = reply.next(); part != null; part = reply.next()) {
        if (part.length > 0) {
          String screen = "process " + pid + ": " + new String(part, UTF_8);
          if (arguments.has("--once")) {
            Terminal.print(screen);
            return;
          }
          top.show(screen, Terminal.size());
        }
      }
    } finally {
      top.release();
    }
  }

  private synchronized void show(String screen, Terminal.@Nullable Size size) throws Failure {
    if (released) {
      return;
    }
    if (size == null) {
      Terminal.print(screen + "\n");
      return;
    }
    List<String> lines = new ArrayList<>();
    for (String line : Terminal.fit(screen, size)) {
      lines.add(
          CLEAR_LINE
              + line.replaceAll("^Deadlock.*|SATURATED|GROWING", ALARMING)
                  .replaceAll("^  (CPU%|WAIT) .*", HEADING));
    }
    String start = hasScreen ? HOME : TAKE_SCREEN + HOME;
    hasScreen = true;
    Terminal.print(start + String.join("\n", lines) + CLEAR_REST);
  }

  private synchronized void release() {
    if (hasScreen && !released) {
      System.out.print(RELEASE_SCREEN);
      System.out.flush();
    }
    released = true;
  }
}
