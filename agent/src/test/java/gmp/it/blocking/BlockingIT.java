package gmp.it.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import gmp.it.programs.Census;
import gmp.it.programs.Workloads;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code blocking=CLASS#METHOD}, and the Byte Buddy that it brings in. */
class BlockingIT {
  private static final String STORE = Store.class.getName();

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicNode> anotherThreadRunsWhileAMatchedMethodBlocks() {
    String options =
        "procs=1,async=off,preempt=off,blocking=%s#read:%s.Shelf#swap,blocking=java.io.BufferedInputStream#read:java.io.Pushback*#re?d,engine="
            .formatted(STORE, STORE);
    return Stream.of("auto", "threads")
        .map(
            engine ->
                dynamicContainer(
                    engine, Fork.withAgent(options + engine).checks(BlockedChecks.class)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "threads"})
  void everyExitEndsTheCallAndTheClassKeepsItsChecksAndWrappers(String engine) {
    String patterns = "S#read:S#fail:S#overflow:S#unlinked".replace("S", STORE);
    Outcome outcome =
        Fork.withAgent("procs=1,async=off,include=" + STORE + ",engine=" + engine)
            .env("GMP_OPTIONS", "blocking=" + patterns)
            .main(Exits.class)
            .run()
            .assertSuccess();
    assertEquals("", outcome.err());
    // A recursion is one system call, and so is each call that throws.
    assertEquals(2, outcome.stats().get("syscalls") / Exits.CALLS, outcome::toString);
    assertTrue(outcome.stats().get("preemptions") > 0, outcome::toString);
  }

  @Test
  void patternsThatWrapNothingAreExplained() throws IOException {
    String patterns =
        "Store#read:S#raed:S$Source#next:java.lang.Thread#run:gmp.runtime.*#*:java.io.FileInputStream#read0"
            .replace("S#", STORE + "#")
            .replace("S$", STORE + "$");
    Path config = Files.writeString(folder.resolve("gmp.properties"), "blocking = " + patterns);
    Outcome outcome = Fork.withAgent("config=" + config).main(Exits.class).run().assertSuccess();
    assertLinesMatch(
        List.of(
            "gmp: blocking=gmp.runtime.\\*#\\* matched nothing: .* is part of gmp .*",
            "gmp: blocking=gmp.runtime.\\*#\\* skips the classes of gmp .*",
            "gmp: blocking=java.io.FileInputStream#read0 matched nothing: .* is native; .*",
            "gmp: blocking=java.io.FileInputStream#read0 skips native methods, .*",
            "gmp: blocking=java.lang.Thread#run matched nothing: .* of the JDK's core; .*",
            "gmp: blocking=java.lang.Thread#run skips .* of the JDK's core, such as java.lang.Thread"),
        outcome.err().lines().filter(line -> !line.contains("Store")).sorted().toList());
    assertLinesMatch(
        List.of(
            "gmp: blocking=Store#read matched nothing: the program loaded no such class; .*",
            "gmp: blocking=\\S+#raed matched nothing: \\S+ declares no such method; .*",
            "gmp: blocking=\\S+#next matched nothing: \\S+ is abstract; .*"),
        outcome.err().lines().filter(line -> line.contains("Store")).toList());
  }

  @Test
  void aPatternThatMatchesEverythingBreaksNothing() {
    Outcome outcome =
        Fork.withAgent("procs=1,blocking=*#*")
            .jvm("-Xverify:all")
            .main(Workloads.class, "sockets")
            .run()
            .assertSuccess();
    assertLinesMatch(List.of("gmp: blocking=\\*#\\* skips .*"), outcome.err().lines().toList());
  }

  @Test
  void aDefaultStartLoadsNoneOfByteBuddy() throws IOException {
    assertFalse(classesLoadedWith("").matches("(?s).*(buddy|gmp\\.agent\\.advice).*"));
    String withOption = classesLoadedWith("inittrace=on");
    assertTrue(withOption.contains("gmp.shaded.bytebuddy.asm.Advice "));
    assertFalse(withOption.contains("net.bytebuddy") || withOption.contains(" sun.misc.Unsafe "));
  }

  private String classesLoadedWith(String options) throws IOException {
    Fork fork = Fork.withAgent(options).directory(folder).jvm("-Xlog:class+load:file=loaded.log");
    assertNotEquals(0, fork.main(Census.class).run().assertSuccess().number("plain"));
    // The rest of each line is a path.
    return Files.readString(folder.resolve("loaded.log")).replaceAll("source: .*", "");
  }
}
