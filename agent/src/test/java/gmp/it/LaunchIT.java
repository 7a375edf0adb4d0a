package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever way the launcher finds {@code main}, it runs once, as G 1, with its arguments. */
class LaunchIT {
  private static final String REPORT =
      """
      Object id = Class.forName("java.lang.GmpBridge").getMethod("goroutineId").invoke(null);
      System.out.println(Thread.currentThread().getName() + " G" + id + " " + %s);
      """;
  private static final String BODY = "throws Exception {" + REPORT.formatted("args[0]") + "}";
  private static final String MAIN = "public static void main(String[] args) " + BODY;

  @TempDir static Path folder;
  private static String classes;

  @BeforeAll
  static void compile() {
    Map<String, String> sources =
        Map.of(
            "module-info.java",
            "module app {}",
            "app/Main.java",
            "package app; public class Main {" + MAIN + "}",
            "app/Heir.java",
            "package app; public class Heir extends Main {}",
            "app/Face.java",
            "package app; public interface Face {" + MAIN + "}",
            "app/Eager.java",
            """
                package app;
                public class Eager {
                  static final ThreadLocal<String> EARLY = new ThreadLocal<>();
                  static final Thread INITIALIZER = Thread.currentThread();
                  static { EARLY.set("x"); }
                  public static void main(String[] args) throws Exception { %s }
                }
                """
                .formatted(
                    REPORT.formatted("(INITIALIZER == Thread.currentThread() ? EARLY.get() : 0)")));
    classes = Jdk.forTests().compile(folder, sources).toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"app.Main", "app.Heir", "app.Face", "app.Eager"})
  void fromTheClassPath(String mainClass) {
    assertRunsAsFirstGoroutine("-cp", classes, mainClass);
  }

  @Test
  void fromTheModulePath() {
    assertRunsAsFirstGoroutine("-p", classes, "-m", "app/app.Main");
  }

  @Test
  void withNoModuleButTheEssentialOnes() {
    assertRunsAsFirstGoroutine("--limit-modules", "java.instrument", "-cp", classes, "app.Main");
  }

  @Test
  void fromAJar() {
    String jar = folder.resolve("app.jar").toString();
    Fork.program(Jdk.forTests().tool("jar"))
        .args("--create", "--file", jar, "--main-class", "app.Main", "-C", classes, ".")
        .run()
        .assertSuccess();
    assertRunsAsFirstGoroutine("-jar", jar);
  }

  @Test
  void fromASourceFile() throws IOException {
    assertRunsAsFirstGoroutine(source("Script", "class Script {" + MAIN + "}"));
  }

  @Test
  void fromACompactSourceFile() throws IOException {
    Runs.assumeJdk(25);
    assertRunsAsFirstGoroutine(source("Compact", "void main(String[] args) " + BODY));
  }

  @Test
  void asAnInstanceMethodOrWithoutParameters(@TempDir Path newer) {
    Runs.assumeJdk(25);
    String rest = " main() throws Exception {" + REPORT.formatted("name") + "} }";
    Map<String, String> sources =
        Map.of(
            "Instance.java", "class Instance { String name = \"x\"; void" + rest,
            "Bare.java", "class Bare { static String name = \"x\"; static void" + rest);
    String compiled = Jdk.forTests().compile(newer, sources).toString();
    assertRunsAsFirstGoroutine("-cp", compiled, "Instance");
    assertRunsAsFirstGoroutine("-cp", compiled, "Bare");
  }

  @Test
  void aMissingMainClassIsReportedAsEver() {
    Outcome plain = Fork.java().args("-cp", classes, "app.Absent").run().assertStatus(1);
    Outcome outcome = Fork.withAgent("").args("-cp", classes, "app.Absent").run();
    assertEquals(plain.err(), outcome.assertStatus(1).err());
  }

  private static String source(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name + ".java"), text).toString();
  }

  private static void assertRunsAsFirstGoroutine(String... launch) {
    Outcome outcome = Fork.withAgent("").args(launch).args("x").run().assertSuccess();
    assertEquals("main G1 x", outcome.out().strip(), outcome::toString);
    assertEquals("", outcome.err());
  }
}
