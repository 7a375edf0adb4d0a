package gmp.compatibility;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.compatibility.programs.JettyPoolChecks;
import gmp.compatibility.programs.WidenedJettyChecks;
import gmp.compatibility.programs.WidenedTomcatChecks;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** {@code widen} on Tomcat's and Jetty's pools, of their latest and of older releases. */
class WidenIT {
  private static final String TOMCAT = "widen=http-nio-*-exec-*";
  private static final String JETTY = "widen=qtp*";
  private static final String THREADS = ",engine=threads";

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicNode> tomcat() {
    return Stream.of(
        run(WidenedTomcatChecks.class, TOMCAT),
        run(WidenedTomcatChecks.class, TOMCAT + THREADS),
        run(WidenedTomcatChecks.class, TOMCAT, "tomcat-9.jar"),
        run(WidenedTomcatChecks.class, TOMCAT, "tomcat-10.jar"));
  }

  @TestFactory
  Stream<DynamicNode> jetty() {
    return Stream.of(
        run(WidenedJettyChecks.class, JETTY),
        run(WidenedJettyChecks.class, JETTY + THREADS),
        run(JettyPoolChecks.class, JETTY),
        run(JettyPoolChecks.class, JETTY, "jetty-util-9.jar"),
        run(JettyPoolChecks.class, JETTY, "jetty-util-10.jar"));
  }

  /** The older jars come first on the class path. */
  private DynamicNode run(Class<?> suite, String options, String... olderJars) {
    Path tools = Path.of(System.getProperty("tools.directory"));
    Path[] jars = Stream.of(olderJars).map(tools::resolve).toArray(Path[]::new);
    return dynamicContainer(
        options + " " + String.join(" ", olderJars),
        Suite.java(folder, jars).agent(options).checks(suite.getName()));
  }
}
