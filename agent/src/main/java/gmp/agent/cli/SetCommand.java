package gmp.agent.cli;

import gmp.agent.diagnostics.control.SetCall;
import gmp.agent.options.Changes;
import gmp.agent.options.OptionException;
import java.util.List;

/** {@code set PID KEY=VALUE...}. It says nothing if all is well. */
final class SetCommand {
  private static final String USAGE = "set PID KEY=VALUE...";

  private SetCommand() {}

  static void run(List<String> args) throws Failure {
    if (args.size() < 2) {
      throw Failure.usage("expected a PID and what to set", USAGE);
    }
    long pid = new Arguments(USAGE, args.subList(0, 1)).pid();
    List<String> pairs = args.subList(1, args.size());
    try {
      var unused = Changes.parse(pairs);
    } catch (OptionException e) {
      throw Failure.usage(String.valueOf(e.getMessage()), USAGE);
    }
    try (Reply reply = new Target(pid).call(SetCall.NAME, pairs.toArray(new String[0]))) {
      while (reply.next() != null) {
        // The agent is still applying the pairs.
      }
    }
  }
}
