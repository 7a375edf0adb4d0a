package gmp.it.observe;

import static gmp.it.observe.Commands.find;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** The MXBean and the JFR events, and that they are not there until they are wanted. */
class ToolsIT {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> theBean() {
    return Fork.withAgent("procs=3").checks(BeanChecks.class);
  }

  @Test
  void aRecordingStartedLaterNamesTheCode() throws IOException {
    Path file = folder.resolve("run.jfr");
    Outcome outcome =
        Fork.withAgent("procs=1")
            .main(Recorded.class, file.toString())
            .timeout(Duration.ofMinutes(2))
            .run()
            .assertSuccess();
    assertEquals("", outcome.err());
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertEvent(events, "gmp.LongSlice", "hog-", "Troubled.hog(", 10);
    assertEvent(events, "gmp.Handoff", "caller", "Troubled.awaitChild(", 10);
    if (outcome.stats().engine().equals("continuations")) {
      assertEvent(events, "gmp.PinnedWait", "initializer", "SlowToInitialize.<clinit>(", 100);
    }
  }

  @Test
  void aCallThatBeginsWithoutAPIsAHandOff() throws IOException {
    Path file = folder.resolve("run.jfr");
    Fork.withAgent("procs=1").main(Adrift.class, file.toString()).run().assertSuccess();
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertEvent(events, "gmp.Handoff", "adrift", "Adrift.sortAndRead(", Adrift.BLOCKED_MILLIS);
  }

  @Test
  void aPlainRunLoadsNoDiagnostics() {
    Outcome outcome = Fork.withAgent("").jvm("-Xlog:class+load").main(Troubled.class).run();
    find(outcome.assertSuccess().out(), "gmp.agent.diagnostics.Diagnostics");
    assertEquals(1, outcome.stats().get("version"));
    // The test itself asks for the stats file, which is in the package output.
    String unwanted = ".* (gmp.agent.diagnostics.(?!output)[a-z]+|gmp.shaded.jctools|jdk.jfr)\\..*";
    assertEquals(List.of(), outcome.out().lines().filter(line -> line.matches(unwanted)).toList());
  }

  @Test
  void theOptionsNeedNoModuleButTheAgents() {
    Outcome outcome =
        Fork.withAgent("inittrace=on,schedtrace=1s,trace=" + folder.resolve("run.trace"))
            .jvm("--limit-modules", "java.base,java.instrument")
            .main(Troubled.class)
            .run()
            .assertSuccess();
    find(outcome.err(), "^init \\S+SlowToInitialize @.* ms clock$");
    assertFalse(outcome.err().contains("gmp:"), outcome::toString);
  }

  private static void assertEvent(
      List<RecordedEvent> events, String type, String thread, String code, long millis) {
    List<RecordedEvent> ofType =
        events.stream().filter(event -> event.getEventType().getName().equals(type)).toList();
    assertTrue(
        ofType.stream()
            .anyMatch(
                event ->
                    event.getString("threadName").startsWith(thread)
                        && event.getString("code").contains(code)
                        && event.getString("stack").contains(code)
                        && event.getLong("goroutine") > 1
                        && event.getDuration("lasted").toMillis() >= millis),
        () -> "no " + type + " of " + thread + " in " + ofType);
  }

  /** An event is committed a little after its incident, so this waits to see one that is last. */
  private static void record(Path file, Executable program) throws Throwable {
    try (Recording recording = new Recording()) {
      recording.start();
      program.execute();
      Thread.currentThread().setName("last");
      Troubled.awaitChild();
      do {
        Thread.sleep(50);
        recording.dump(file);
      } while (RecordingFile.readAllEvents(file).stream().noneMatch(ToolsIT::isLast));
    }
  }

  private static boolean isLast(RecordedEvent event) {
    return event.hasField("goroutine") && event.getString("threadName").equals("last");
  }

  public static final class Recorded {
    private Recorded() {}

    public static void main(String[] args) throws Throwable {
      record(Path.of(args[0]), () -> Troubled.main(args));
    }
  }

  /** A G loses its P in a sort, which has no checks, and goes straight on to a read. */
  public static final class Adrift {
    static final long BLOCKED_MILLIS = 50;

    private Adrift() {}

    public static void main(String[] args) throws Throwable {
      record(Path.of(args[0]), Adrift::run);
    }

    private static void run() throws Exception {
      Process child = new ProcessBuilder("cat").start();
      int[] shuffled = new Random(1).ints(1_000_000).toArray();
      Task adrift =
          Task.start(
              task -> new Thread(task, "adrift"),
              () -> sortAndRead(shuffled, child.getInputStream()));
      adrift.awaitInside("readBytes");
      Thread.sleep(2 * BLOCKED_MILLIS);
      child.getOutputStream().close();
      adrift.join();
    }

    private static void sortAndRead(int[] numbers, InputStream in) throws IOException {
      Probe.assertGoroutine();
      Arrays.sort(numbers);
      assertEquals(-1, in.read());
    }
  }
}
