package gmp.it.rollout;

import static gmp.it.rollout.HostWide.filesIn;
import static gmp.it.rollout.HostWide.messages;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A JDK before 17 gets one line, and no harm. */
class OldJdkIT {
  private static final String TOO_OLD = "gmp: it needs JDK 17 or later, and this is JDK \\d+; ";

  @TempDir Path folder;

  static Stream<Path> homes() {
    String homes = System.getProperty("gmp.old.jdks");
    assertNotNull(homes, "name the JDKs with -Dgmp.old.jdks=HOME,HOME");
    return Stream.of(homes.split(",", -1)).map(Path::of);
  }

  @ParameterizedTest
  @MethodSource("homes")
  void aProgramRunsUnchangedAndItsCompilerSaysNothing(Path home) throws IOException {
    Files.writeString(
        folder.resolve("Old.java"),
        "class Old { public static void main(String[] a) { System.out.print(a[0]); } }");
    assertEquals(List.of(), messages(tool(home, "javac").args("Old.java").run().assertSuccess()));

    Outcome run = tool(home, "java").jvm("-javaagent:" + Fork.agentJar()).args("Old", "ran").run();
    assertEquals("ran", run.assertSuccess().out());
    assertLinesMatch(List.of(TOO_OLD + "the program runs unchanged"), messages(run));
    assertEquals(List.of("Old.class", "Old.java"), filesIn(folder));
  }

  @ParameterizedTest
  @MethodSource("homes")
  void aCommandAsksForANewerJava(Path home) {
    Outcome ps = tool(home, "java").args("-jar", Fork.agentJar().toString(), "ps", "1").run();
    assertLinesMatch(
        List.of(TOO_OLD + "run this command with a newer java"), messages(ps.assertStatus(1)));
  }

  private Fork tool(Path home, String name) {
    return HostWide.with("trace=t,stats=s", Fork.program(home.resolve("bin/" + name)), folder);
  }
}
