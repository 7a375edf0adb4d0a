package gmp.it.engines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.agent.jdk.Release;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which engine runs, and what happens on a JDK that lacks something. */
class SelectionIT {
  private static final String THREAD = "java/lang/Thread";
  private static final String VIRTUAL = "java/lang/VirtualThread";

  private static final String NOT_CHEAP = "; using the threads engine, so threads are not cheap";

  @TempDir Path folder;

  @Test
  void theDefaultIsSilentAndIsWhatTheJarNames() {
    String engine = hasContinuations() ? "continuations" : "threads";
    Outcome outcome = relay(Fork.java(), "");
    assertRanOn(engine, outcome);
    if (Jdk.forTests().feature() > Release.NEWEST_KNOWN) {
      assertOneLine(outcome, "is newer than", NOT_CHEAP);
    } else {
      assertEquals("", outcome.err());
    }
    Outcome usage = Fork.java().args("-jar", Fork.agentJar().toString()).run().assertSuccess();
    assertTrue(usage.out().contains("): " + engine), usage::toString);
  }

  @Test
  void theThreadsEngineCanBeChosenOnAnyJdk() {
    Outcome outcome = relay(Fork.java(), "engine=threads");
    assertRanOn("threads", outcome);
    assertEquals("", outcome.err());
  }

  @Test
  void aMissingMemberIsNamedAndTheThreadsEngineRuns() throws IOException {
    assumeTrue(hasContinuations(), "only the continuations engine has another to fall back to");
    Outcome outcome = relay(altered("afterDone", VIRTUAL), "");
    assertRanOn("threads", outcome);
    assertOneLine(outcome, "VirtualThread.afterDone", NOT_CHEAP);
  }

  @ParameterizedTest
  @CsvSource({"Poller, poll", "NioSocketImpl, tryRead", "SelChImpl, park"})
  void aMemberThatOnlySocketsNeedIsMissedAtTheStart(String owner, String member)
      throws IOException {
    assumeTrue(hasContinuations(), "only the continuations engine has another to fall back to");
    Outcome outcome = relay(altered(member, "sun/nio/ch/" + owner), "");
    assertRanOn("threads", outcome);
    assertOneLine(outcome, owner + "." + member, NOT_CHEAP);
  }

  /** The program never loads these classes, and no look-up names these members. */
  @ParameterizedTest
  @CsvSource({
    "SocketChannelImpl, configureSocketNonBlockingIfVirtualThread",
    "DatagramChannelImpl, repairSocket"
  })
  void aRequiredRowOfAnUnusedClassIsMissedAtTheStart(String owner, String member)
      throws IOException {
    assumeTrue(hasContinuations(), "only the continuations engine has another to fall back to");
    Outcome outcome = relay(altered(member, "sun/nio/ch/" + owner), "");
    assertRanOn("threads", outcome);
    assertOneLine(outcome, owner, member, NOT_CHEAP);
  }

  @Test
  void thisJdksOwnClassFilesAreRewrittenAndAdvised() {
    String source =
        "public class Fresh { static void work() {} public static void main(String[] args) { for (int i = 0; i < 5000; i++) work(); } }";
    Path classes = Jdk.forTests().compile(folder, Map.of("Fresh.java", source));
    Outcome outcome =
        Fork.withAgent("blocking=Fresh#work")
            .classPath(classes)
            .args("Fresh")
            .run()
            .assertSuccess();
    assertEquals(1, outcome.stats().get("classesRewritten"));
    assertTrue(outcome.stats().get("syscalls") >= 5000, outcome::toString);
  }

  @Test
  void aPatchThatDoesNotFitIsUndoneBeforeTheThreadsEngineRuns() throws IOException {
    assumeTrue(hasContinuations(), "only the continuations engine has another to fall back to");
    Outcome outcome = relay(altered("alive", THREAD, VIRTUAL), "");
    assertRanOn("threads", outcome);
    assertOneLine(outcome, "alive in java.lang.Thread", NOT_CHEAP);
  }

  @ParameterizedTest
  @CsvSource({"+EnableJVMCI, threads", "+EnableJVMCI -EnableJVMCI, continuations"})
  void graalsInterfaceRulesOutContinuations(String flags, String engine) {
    assumeTrue(Jdk.forTests().feature() <= 26, "later JDKs have no such interface");
    assumeTrue(hasContinuations(), "only the continuations engine has another to fall back to");
    Fork java = Fork.java().jvm("-XX:+UnlockExperimentalVMOptions");
    java.jvm(Stream.of(flags.split(" ")).map(flag -> "-XX:" + flag).toArray(String[]::new));
    Outcome outcome = relay(java, "");
    assertRanOn(engine, outcome);
    if (engine.equals("threads")) {
      assertOneLine(outcome, "Graal", NOT_CHEAP);
    }
  }

  @Test
  void continuationsAskedForByNameDoNotFallBack() throws IOException {
    Fork jdk = hasContinuations() ? altered("afterDone", VIRTUAL) : Fork.java();
    Outcome outcome = relay(jdk, "engine=continuations").assertStatus(2);
    assertEquals("", outcome.out());
    assertOneLine(
        outcome, "engine=continuations: ", hasContinuations() ? "afterDone" : "needs JDK");
  }

  @Test
  void whereNoEngineFitsTheProgramRunsUnchanged() throws IOException {
    Outcome outcome = relay(altered("exit", THREAD), "").assertSuccess();
    assertEquals(0, outcome.number("main"));
    assertEquals(0, outcome.number("worker"));
    assertOneLine(outcome, "exit", "the program runs unchanged");
  }

  @Test
  void threadsAskedForByNameFailLikewise() throws IOException {
    Outcome outcome = relay(altered("exit", THREAD), "engine=threads").assertStatus(2);
    assertOneLine(outcome, "engine=threads: ", "exit");
  }

  static boolean hasContinuations() {
    return Jdk.forTests().feature() >= 21 && Jdk.forTests().feature() <= Release.NEWEST_KNOWN;
  }

  private Fork altered(String member, String... classes) throws IOException {
    return Fork.java().jvm("-Xshare:off", AlteredJdk.renaming(folder, member, classes));
  }

  private static Outcome relay(Fork jdk, String options) {
    return jdk.agent(options).main(Relay.class).run();
  }

  private static void assertRanOn(String engine, Outcome outcome) {
    assertEquals(engine, outcome.assertSuccess().stats().engine());
    assertEquals(1, outcome.number("main"));
    assertTrue(outcome.number("worker") > 1, outcome::toString);
  }

  private static void assertOneLine(Outcome outcome, String... parts) {
    assertEquals(1, outcome.err().lines().count(), outcome::toString);
    assertTrue(outcome.err().startsWith("gmp: "), outcome::toString);
    for (String part : parts) {
      assertTrue(outcome.err().contains(part), outcome::toString);
    }
  }
}
