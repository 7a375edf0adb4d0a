package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.BareLoader;
import gmp.it.programs.Census;
import gmp.it.programs.Workloads;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent is one file that brings nothing of anyone else's under its own name. */
class JarIT {
  @TempDir Path folder;

  @Test
  void everyClassIsInTheAgentsOwnPackagesOrIsTheBridge() throws IOException {
    try (JarFile jar = new JarFile(Fork.agentJar().toFile())) {
      List<String> classes =
          jar.stream().map(JarEntry::getName).filter(n -> n.endsWith(".class")).toList();
      assertTrue(classes.stream().anyMatch(name -> name.startsWith("gmp/shaded/")));
      List<String> foreign =
          classes.stream()
              .filter(name -> !name.startsWith("gmp/") && !name.startsWith("java/lang/Gmp"))
              .toList();
      assertEquals(List.of(), foreign);
    }
  }

  @Test
  void aStartInflatesNothing() throws IOException {
    try (JarFile jar = new JarFile(Fork.agentJar().toFile())) {
      assertEquals(
          List.of(), jar.stream().filter(entry -> entry.getMethod() != JarEntry.STORED).toList());
    }
  }

  /** A JVM that cannot load an agent's entry point aborts. */
  @ParameterizedTest
  @ValueSource(strings = {"Premain-Class", "Main-Class"})
  void java8CanLoadTheEntryPoints(String attribute) throws IOException {
    try (JarFile jar = new JarFile(Fork.agentJar().toFile())) {
      String name = jar.getManifest().getMainAttributes().getValue(attribute);
      byte[] bytes =
          jar.getInputStream(jar.getEntry(name.replace('.', '/') + ".class")).readNBytes(8);
      assertEquals(52, bytes[7]);
    }
  }

  @Test
  void worksUnderAnotherNameInAFolderWithASpace() throws IOException {
    Outcome outcome = Fork.java().jvm("-javaagent:" + movedJar()).main(Census.class).run();
    assertNotEquals(0, outcome.assertSuccess().number("plain"));
    assertEquals("", outcome.err());
  }

  @Test
  void worksThroughJavaToolOptions() throws IOException {
    String options = "\"-javaagent:" + movedJar() + "=procs=1\"";
    Outcome outcome = Fork.java().env("JAVA_TOOL_OPTIONS", options).main(Census.class).run();
    assertNotEquals(0, outcome.assertSuccess().number("plain"));
    assertEquals("Picked up JAVA_TOOL_OPTIONS: " + options, outcome.err().strip());
  }

  @Test
  void worksUnderASystemLoaderThatGivesNoCodeSource() {
    Outcome outcome =
        Fork.withAgent("")
            .jvm("-Djava.system.class.loader=" + BareLoader.class.getName())
            .main(Census.class)
            .run();
    assertNotEquals(0, outcome.assertSuccess().number("plain"));
  }

  @Test
  void rewrittenJdkClassesPassTheVerifier() {
    Fork fork = Fork.withAgent("").jvm("-Xverify:all").main(Workloads.class, "sockets");
    assertEquals("", fork.run().assertSuccess().err());
  }

  private Path movedJar() throws IOException {
    Path elsewhere = Files.createDirectory(folder.resolve("my agents 100%"));
    return Files.copy(Fork.agentJar(), elsewhere.resolve("other+name.jar"));
  }
}
