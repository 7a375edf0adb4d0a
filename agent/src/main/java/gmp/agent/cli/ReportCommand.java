package gmp.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.attach.AttachProtocol;
import java.io.ByteArrayOutputStream;
import java.util.List;

/** {@code ps PID} and {@code dump PID}. */
final class ReportCommand {
  /** Long enough to see a brisk leak, and short enough to wait for. */
  private static final double WATCH_SECONDS = 1;

  private ReportCommand() {}

  static void ps(List<String> args) throws Failure {
    long pid = new Arguments("ps PID", args).pid();
    Terminal.print(new Target(pid).ask(AttachProtocol.PS));
  }

  static void dump(List<String> args) throws Failure {
    Arguments arguments = new Arguments("dump PID [--seconds N]", args);
    long nanos = arguments.nanos(WATCH_SECONDS);
    long pid = arguments.pid();
    Target target = new Target(pid);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (Reply reply = target.call(AttachProtocol.DUMP, Long.toString(nanos))) {
      for (byte[] part = reply.next(); part != null; part = reply.next()) {
        text.writeBytes(part);
      }
    } catch (Reply.Refused noCall) {
      // The agent is older, or cannot start the thread that a call needs.
      Terminal.print(target.ask(AttachProtocol.DUMP));
      return;
    }
    Terminal.print(text.toString(UTF_8));
  }
}
