package gmp.agent.diagnostics.attach;

import gmp.agent.base.BootPackages;
import gmp.agent.diagnostics.control.SetCall;
import gmp.agent.diagnostics.control.Settings;
import gmp.agent.diagnostics.dump.DumpCall;
import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.diagnostics.inspect.TracePackages;
import gmp.agent.diagnostics.sampling.ProfileCall;
import gmp.agent.diagnostics.sampling.TopCall;
import gmp.agent.diagnostics.trace.RecordCall;
import gmp.agent.engine.Engine;
import java.io.IOException;
import java.util.List;

/** The calls that the agent takes, by name. Each defines the packages that it needs. */
final class Requests {
  private static final String SAMPLING = "gmp/agent/diagnostics/sampling/";

  private Requests() {}

  static Call open(String name, List<String> arguments, Engine engine) throws IOException, Refusal {
    switch (name) {
      case AttachProtocol.DUMP -> {
        return new DumpCall(nanos(arguments));
      }
      case AttachProtocol.TOP -> {
        BootPackages.define(SAMPLING);
        return TopCall.start(engine);
      }
      case AttachProtocol.PROFILE -> {
        BootPackages.define(SAMPLING);
        return ProfileCall.start(nanos(arguments));
      }
      case RecordCall.NAME -> {
        TracePackages.defineAll();
        return RecordCall.open(arguments);
      }
      case SetCall.NAME -> {
        BootPackages.define(Settings.FOLDER);
        return SetCall.start(arguments);
      }
      default -> throw new Refusal("runs a gmp that has no '" + name + "'");
    }
  }

  private static long nanos(List<String> arguments) {
    return Long.parseLong(arguments.get(0));
  }
}
