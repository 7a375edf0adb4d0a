package gmp.agent.jdk;

import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Lets the agent's classes and {@code java.base} link to each other. */
public final class JdkAccess {
  private static final String[] PACKAGES = {"jdk.internal.misc", "jdk.internal.vm"};

  private JdkAccess() {}

  /** The agent is in the boot loader's unnamed module, which is not the program's. */
  public static void open(Instrumentation instrumentation) {
    Set<Module> agent = Set.of(JdkAccess.class.getModule());
    Map<String, Set<Module>> exports = new HashMap<>();
    for (String name : PACKAGES) {
      exports.put(name, agent);
    }
    instrumentation.redefineModule(
        Object.class.getModule(), agent, exports, Map.of(), Set.of(), Map.of());
  }
}
