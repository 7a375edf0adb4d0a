package gmp.agent.diagnostics.attach;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.engine.Engine;
import java.io.IOException;
import java.util.List;

/** The calls that the agent takes, by name. Each defines the packages that it needs. */
final class Requests {
  private Requests() {}

  static Call open(String name, List<String> arguments, Engine engine) throws IOException, Refusal {
    switch (name) {
      default -> throw new Refusal("runs a gmp that has no '" + name + "'");
    }
  }
}
