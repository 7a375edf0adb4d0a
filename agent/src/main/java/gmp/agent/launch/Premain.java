package gmp.agent.launch;

import gmp.agent.Agent;
import gmp.agent.observe.Diagnostics;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent}. */
public final class Premain {
  private static @Nullable BootDefiner definer;

  private Premain() {}

  /** Called by the JVM, once for each time that the agent is given. */
  public static void premain(@Nullable String args, Instrumentation instrumentation)
      throws IOException, URISyntaxException {
    if (definer == null) {
      long launched = System.nanoTime();
      File jar = new File(ownJar().toURI());
      try {
        BootDefiner fresh = new BootDefiner(jar, instrumentation);
        fresh.defineCommonClasses();
        definer = fresh;
      } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
        // Log is one of the classes that could not be defined, and no scheduler is running.
        System.err.println(
            "gmp: this JDK refuses gmp's classes (" + e + "); the program runs unchanged");
        return;
      }
      Diagnostics.launchedAt(launched);
      Diagnostics.stepDone("gmp/define-classes");
    }
    Agent.start(args, instrumentation, definer);
  }

  /** A custom system class loader need not give its classes a code source. */
  private static URL ownJar() throws IOException {
    CodeSource source = Premain.class.getProtectionDomain().getCodeSource();
    if (source != null && source.getLocation() != null) {
      return source.getLocation();
    }
    URL self = Objects.requireNonNull(Premain.class.getResource("Premain.class"));
    return ((JarURLConnection) self.openConnection()).getJarFileURL();
  }
}
