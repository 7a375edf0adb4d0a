package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import jdk.jfr.consumer.RecordingStream;

/** Flight Recorder names the program's threads. */
public final class RecordingChecks {
  private RecordingChecks() {}

  @Name("gmp.test.Step")
  static final class Step extends Event {
    String threadName = Thread.currentThread().getName();
    long threadId = Thread.currentThread().getId();
  }

  @Check(seconds = 60)
  static void eventsCarryTheirThreadAndStack() throws Exception {
    Path file = Path.of("steps.jfr");
    try (Recording recording = new Recording()) {
      recording.enable(Step.class).withStackTrace();
      recording.start();
      Task.joinAll(Task.startMany(8, index -> takeSteps()));
      recording.stop();
      recording.dump(file);
    }
    List<RecordedEvent> steps =
        RecordingFile.readAllEvents(file).stream()
            .filter(e -> e.getEventType().getName().equals("gmp.test.Step"))
            .toList();
    assertEquals(8 * 20, steps.size());
    for (RecordedEvent step : steps) {
      assertEquals(step.getString("threadName"), step.getThread().getJavaName());
      assertEquals(step.getLong("threadId"), step.getThread().getJavaThreadId());
      assertEquals("takeSteps", step.getStackTrace().getFrames().get(0).getMethod().getName());
    }
  }

  @Check(seconds = 60)
  static void aParkIsRecordedWithItsBlocker() throws Exception {
    Path file = Path.of("parks.jfr");
    Duration timeout = Duration.ofMillis(5);
    try (Recording recording = new Recording()) {
      recording.enable("jdk.ThreadPark").withoutThreshold().withStackTrace();
      recording.start();
      LockSupport.parkNanos(new Random(), timeout.toNanos());
      recording.stop();
      recording.dump(file);
    }
    List<RecordedEvent> parks =
        RecordingFile.readAllEvents(file).stream()
            .filter(e -> e.getEventType().getName().equals("jdk.ThreadPark"))
            .filter(e -> e.getDuration("timeout").equals(timeout))
            .toList();
    assertEquals(1, parks.size());
    RecordedEvent park = parks.get(0);
    assertEquals(Thread.currentThread().getName(), park.getThread().getJavaName());
    assertEquals(Random.class.getName(), park.getClass("parkedClass").getName());
    assertTrue(park.getStackTrace().toString().contains("parkNanos"), park::toString);
  }

  @Check(seconds = 60)
  static void aThreadsStartParkAndEndAreRecorded() throws Exception {
    RecordedEvent start = recordLife("converted");
    assertEquals(Thread.currentThread().getName(), start.getThread("parentThread").getJavaName());
  }

  /** The agent is told to keep this one. */
  @Check(seconds = 60)
  static void anOsThreadKeepsTheJvmsOwnEvents() throws Exception {
    assertEquals("kept", recordLife("kept").getThread("thread").getJavaName());
  }

  /**
   * Checks a new thread's events, and returns the first. It uses a stream, because the JVM may
   * record a thread's end after its joiner has gone on.
   */
  private static RecordedEvent recordLife(String name) throws Exception {
    List<String> types = List.of("jdk.ThreadStart", "jdk.ThreadPark", "jdk.ThreadEnd");
    BlockingQueue<RecordedEvent> life = new LinkedBlockingQueue<>();
    try (RecordingStream stream = new RecordingStream()) {
      stream.setReuse(false);
      for (String type : types) {
        stream.enable(type).withoutThreshold();
        stream.onEvent(
            type,
            e -> {
              if (e.getThread() != null && name.equals(e.getThread().getJavaName())) {
                life.add(e);
              }
            });
      }
      stream.startAsync();
      new Thread(() -> LockSupport.parkNanos(5_000_000), name).start();
      List<RecordedEvent> events = List.of(life.take(), life.take(), life.take());
      assertEquals(types, events.stream().map(e -> e.getEventType().getName()).toList());
      return events.get(0);
    }
  }

  @Check(seconds = 60)
  static void aStreamDeliversSleepsAndSamples() throws Exception {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    String self = Thread.currentThread().getName();
    try (RecordingStream stream = new RecordingStream()) {
      stream.enable("jdk.ThreadSleep").withoutThreshold();
      stream.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(10));
      stream.onEvent("jdk.ThreadSleep", e -> seen.add("sleep " + e.getThread().getJavaName()));
      stream.onEvent(
          "jdk.ExecutionSample",
          e -> seen.add("sample " + e.getThread("sampledThread").getJavaName()));
      stream.startAsync();
      Random random = new Random(1);
      while (!seen.containsAll(List.of("sleep " + self, "sample " + self))) {
        assertTrue(random.ints(200_000).sorted().findFirst().isPresent());
        Thread.sleep(5);
      }
    }
  }

  private static void takeSteps() throws InterruptedException {
    for (int i = 0; i < 20; i++) {
      Step step = new Step();
      step.begin();
      Thread.sleep(1);
      step.commit();
    }
  }
}
