package gmp.it.engines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code java -jar gmp.jar doctor}. */
class DoctorIT {
  @TempDir Path folder;

  /** This is what keeps an optional row from missing unnoticed. */
  @Test
  void everyRowFitsThisJdkAndTheSelfTestPasses() {
    Path unwanted = folder.resolve("stats.json");
    Outcome outcome = doctor(Fork.java().env("GMP_OPTIONS", "stats=" + unwanted)).assertSuccess();
    assertSays(
        outcome,
        SelectionIT.hasContinuations()
            ? "Engine: continuations, so threads are cheap"
            : "Engine: threads, so threads are not cheap",
        "What does not fit:\n  nothing\n",
        "ok      threads run as Gs",
        "ok      sockets on loopback");
    assertFalse(outcome.out().contains("FAILED"), outcome::toString);
    assertEquals("", outcome.err());
    assertFalse(Files.exists(unwanted));
  }

  @Test
  void everyMissIsListedAndTheEngineThatRunsInsteadIsTested() throws IOException {
    assumeTrue(SelectionIT.hasContinuations(), "only that engine has another to fall back to");
    AlteredJdk.renaming(folder, "afterDone", "java/lang/VirtualThread");
    AlteredJdk.renaming(folder, "repairSocket", "sun/nio/ch/DatagramChannelImpl");
    String altered =
        AlteredJdk.renaming(folder, "acquireRead", "java/util/concurrent/locks/StampedLock");
    assertSays(
        doctor(Fork.java().jvm("-Xshare:off", altered)).assertStatus(1),
        "Engine: threads, so threads are not cheap",
        "Why: this JDK has no method java.lang.VirtualThread.afterDone",
        "continuations engine, required: no method java.lang.VirtualThread.afterDone",
        "continuations engine, required: no method repairSocket in sun.nio.ch.DatagramChannelImpl",
        "threads engine, optional: no method acquireRead( in java.util.concurrent.locks.StampedLock",
        "ok      monitors");
  }

  @Test
  void aJdkThatNoEngineFitsFails() throws IOException {
    String altered = AlteredJdk.renaming(folder, "exit", "java/lang/Thread");
    Outcome outcome = doctor(Fork.java().jvm("-Xshare:off", altered)).assertStatus(1);
    assertSays(outcome, "Engine: none", "threads engine, required: no method exit()", "skipped");
    assertEquals("gmp: no engine runs on this JVM", outcome.err().strip());
  }

  @Test
  void aRuntimeOfFewModulesIsNoMisfit() {
    Fork java = Fork.java().jvm("--limit-modules=java.instrument,java.management");
    assertSays(doctor(java).assertSuccess(), "JDK " + Jdk.forTests().feature(), "  nothing\n");
  }

  @Test
  void anArgumentIsRefused() {
    Outcome outcome = Fork.java().args("-jar", Fork.agentJar().toString(), "doctor", "1").run();
    assertTrue(outcome.assertStatus(2).err().contains("usage"), outcome::toString);
  }

  private static Outcome doctor(Fork java) {
    return java.args("-jar", Fork.agentJar().toString(), "doctor").run();
  }

  private static void assertSays(Outcome outcome, String... parts) {
    for (String part : parts) {
      assertTrue(outcome.out().replace("\r", "").contains(part), () -> part + " in " + outcome);
    }
  }
}
