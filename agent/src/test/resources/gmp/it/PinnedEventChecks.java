package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Flight Recorder's event for a virtual thread that waits on its carrier. */
public final class PinnedEventChecks {
  @Check(seconds = 60)
  static void onlyAPinnedWaitIsRecordedAsOne() throws Exception {
    Path file = Files.createTempFile("pinned", ".jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.VirtualThreadPinned").withoutThreshold().withStackTrace();
      recording.start();
      Task task =
          Task.start(
              Thread.ofVirtual().factory(),
              () -> {
                Probe.assertGoroutine();
                Thread.sleep(1);
                assertTrue(SleepyClass.INITIALIZED);
              });
      task.join();
      recording.stop();
      recording.dump(file);
      List<RecordedEvent> waits =
          RecordingFile.readAllEvents(file).stream()
              .filter(event -> event.getEventType().getName().equals("jdk.VirtualThreadPinned"))
              .filter(event -> event.getThread().getJavaThreadId() == task.thread().threadId())
              .filter(event -> frames(event).contains("sleep"))
              .toList();
      assertTrue(waits.stream().allMatch(event -> frames(event).contains("<clinit>")), "" + waits);
      assertTrue(waits.stream().anyMatch(event -> event.getDuration().toMillis() > 0), "" + waits);
    } finally {
      Files.delete(file);
    }
  }

  private static List<String> frames(RecordedEvent event) {
    return event.getStackTrace().getFrames().stream().map(f -> f.getMethod().getName()).toList();
  }

  private static final class SleepyClass {
    static final boolean INITIALIZED;

    static {
      assertDoesNotThrow(() -> Thread.sleep(100));
      INITIALIZED = true;
    }
  }
}
