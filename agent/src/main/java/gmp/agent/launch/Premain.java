package gmp.agent.launch;

import gmp.agent.Agent;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent}. */
public final class Premain {
  private static @Nullable BootDefiner definer;

  private Premain() {}

  /** Called by the JVM, once for each time that the agent is given. */
  public static void premain(@Nullable String args, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    if (definer == null) {
      File jar =
          new File(Premain.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      definer = new BootDefiner(jar, instrumentation);
      definer.defineCommonClasses();
    }
    Agent.start(args, instrumentation, definer);
  }
}
