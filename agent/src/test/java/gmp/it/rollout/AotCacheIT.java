package gmp.it.rollout;

import static gmp.it.rollout.HostWide.messages;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JVM's archives of classes can be made with gmp's flag, and their classes get checks. */
class AotCacheIT {
  /** With one P and no retake, it ends only if the loop has a check. */
  private static final String PROGRAM =
      """
      public class App {
        static volatile boolean spinning, stop;
        static class Spinner extends Thread {
          public void run() { spinning = true; while (!stop) {} }
        }
        static class Library { static native void call(); static void touch() {} }
        public static void main(String[] args) throws Exception {
          Library.touch();
          Thread spinner = new Spinner();
          spinner.start();
          while (!spinning) { Thread.sleep(1); }
          stop = true;
          spinner.join();
          if (args.length > 0) {
            Class<?> bridge = Class.forName("java.lang.GmpBridge");
            System.out.println("main=" + bridge.getMethod("goroutineId").invoke(null));
          }
        }
      }
      """;

  private static final String STANDS_ASIDE =
      "gmp: this JVM is recording an AOT cache or a CDS archive; the program runs unchanged";

  @TempDir static Path built;
  private static String jar;

  @TempDir Path folder;

  @BeforeAll
  static void build() {
    String classes = Jdk.forTests().compile(built, Map.of("App.java", PROGRAM)).toString();
    jar = built.resolve("app.jar").toString();
    Fork.program(Jdk.forTests().tool("jar"))
        .args("--create", "--file", jar, "--main-class", "App", "-C", classes, ".")
        .run()
        .assertSuccess();
  }

  @Test
  void aCacheTrainedWithTheFlagServesTheAgent() {
    Outcome training = train("-javaagent:" + Fork.agentJar());
    assertEquals(List.of(STANDS_ASIDE), messages(training));
    assertEquals(List.of(), messages(runFromCache()));
    assertTrue(Files.exists(folder.resolve("dump/App$Library.class")), "no wrapper was made");
  }

  @Test
  void theClassesOfACacheTrainedWithoutItGetTheirChecks() {
    train("--add-modules=java.instrument");
    assertLinesMatch(
        List.of("gmp: the AOT cache holds .* App\\$Library, .*; train it with gmp's flag"),
        messages(runFromCache()));
  }

  @Test
  void aDynamicArchiveCanBeMadeWithTheFlag() {
    assumeTrue(Jdk.forTests().feature() <= 25, "later JDKs archive nothing beside an agent");
    Outcome training =
        Fork.java()
            .jvm("-XX:+UnlockDiagnosticVMOptions", "-XX:+AllowArchivingWithJavaAgent")
            .jvm("-javaagent:" + Fork.agentJar(), "-XX:ArchiveClassesAtExit=app.jsa")
            .directory(folder)
            .args("-jar", jar)
            .run();
    assertTrue(messages(training.assertSuccess()).contains(STANDS_ASIDE), training::toString);
    assertTrue(Files.exists(folder.resolve("app.jsa")), training::toString);
  }

  private Outcome train(String flag) {
    assumeTrue(Jdk.forTests().feature() >= 25, "applies to JDK 25 and later");
    Fork fork = Fork.java().jvm(flag, "-XX:AOTCacheOutput=app.aot").directory(folder);
    return fork.args("-jar", jar).run().assertSuccess();
  }

  private Outcome runFromCache() {
    Outcome outcome =
        Fork.withAgent("procs=1,async=off,dumpclasses=dump")
            .jvm("-XX:AOTMode=on", "-XX:AOTCache=app.aot", "-Xlog:class+load")
            .directory(folder)
            .args("-jar", jar, "report")
            .run();
    assertEquals(1, outcome.assertSuccess().number("main"));
    assertTrue(outcome.out().contains("App$Spinner source: shared objects file"));
    assertTrue(outcome.stats().get("preemptions") > 0, outcome::toString);
    assertEquals(0, outcome.stats().get("classesSkipped"));
    return outcome;
  }
}
