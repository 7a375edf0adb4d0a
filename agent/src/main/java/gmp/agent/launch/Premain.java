package gmp.agent.launch;

import gmp.agent.diagnostics.Diagnostics;
import gmp.agent.launch.boot.Agent;
import gmp.agent.options.EarlyExit;
import gmp.agent.options.Flag;
import gmp.agent.options.Options;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code -javaagent}. It is compiled for Java 8, which it must turn down. */
public final class Premain {
  private static boolean called;

  /** The argument of the first flag that named gmp, once it has been read. */
  private static @Nullable String firstArgs;

  private Premain() {}

  /** Called by the JVM, once for each time that the agent is given. */
  public static void premain(@Nullable String args, Instrumentation instrumentation)
      throws IOException, URISyntaxException {
    String given = args == null ? "" : args;
    if (!called) {
      called = true;
      launch(given, instrumentation);
    } else if (firstArgs != null) {
      Flag.ignoreRepeat(given, firstArgs);
    }
  }

  private static void launch(String args, Instrumentation instrumentation)
      throws IOException, URISyntaxException {
    long launched = System.nanoTime();
    if (!Host.trustsGmp()) {
      standAside("the security manager does not give gmp's jar java.security.AllPermission");
      return;
    }
    File jar = new File(ownJar().toURI());
    if (Host.runsTool(jar)) {
      return;
    }
    String obstacle = Host.obstacle();
    if (obstacle != null) {
      standAside(obstacle);
      return;
    }
    BootDefiner definer;
    Options options;
    try {
      definer = new BootDefiner(jar, instrumentation);
      definer.defineOptions();
      EarlyExit.prepare(instrumentation);
      options = Flag.readOrHalt(args);
      firstArgs = args;
      if (!options.enabled()) {
        return;
      }
      if (definer.isArchiving()) {
        // The JVM crashes as it archives classes that depend on retransformed ones.
        standAside("this JVM is recording an AOT cache or a CDS archive");
        Training.keepOutNativeClasses(instrumentation);
        return;
      }
      definer.defineCommonClasses();
    } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
      standAside("this JDK refuses gmp's classes (" + e + ")");
      return;
    }
    Diagnostics.launchedAt(launched);
    Diagnostics.stepDone("gmp/define-classes");
    Agent.start(options, instrumentation, definer, definer.jar());
  }

  /** Log is not defined yet, and no scheduler is running. */
  private static void standAside(String why) {
    System.err.println("gmp: " + why + "; the program runs unchanged");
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
