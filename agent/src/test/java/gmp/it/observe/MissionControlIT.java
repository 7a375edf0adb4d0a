package gmp.it.observe;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Fork;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmc.common.IMCThread;
import org.openjdk.jmc.common.item.IItem;
import org.openjdk.jmc.common.item.IItemCollection;
import org.openjdk.jmc.common.item.IItemIterable;
import org.openjdk.jmc.common.item.IMemberAccessor;
import org.openjdk.jmc.common.item.ItemFilters;
import org.openjdk.jmc.flightrecorder.JfrAttributes;
import org.openjdk.jmc.flightrecorder.JfrLoaderToolkit;

/** Mission Control's parser takes gmp's twins of the JVM's events for the JVM's own. */
class MissionControlIT {
  private static final List<String> TWINS =
      List.of("jdk.ThreadStart", "jdk.ThreadPark", "jdk.ThreadEnd");
  private static final int WORKERS = 20;

  @Test
  void everyThreadsEventsHaveTheirUsualType(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("lives.jfr");
    Fork fork = Fork.withAgent("procs=2,keep=kept").main(Lives.class, file.toString());
    assertEquals("", fork.run().assertSuccess().err());

    IItemCollection events = JfrLoaderToolkit.loadEvents(file.toFile());
    Set<String> expected =
        IntStream.range(0, WORKERS).mapToObj(i -> "worker-" + i).collect(Collectors.toSet());
    for (String type : TWINS) {
      Set<String> threads = threadsOf(events.apply(ItemFilters.type(type)));
      threads.removeIf(name -> !name.startsWith("worker-"));
      assertEquals(expected, threads, type);
    }
    List<String> renamed =
        events.stream()
            .map(group -> group.getType().getIdentifier())
            .filter(type -> !TWINS.contains(type) && TWINS.stream().anyMatch(type::startsWith))
            .toList();
    assertEquals(List.of(), renamed);
  }

  private static Set<String> threadsOf(IItemCollection events) {
    Set<String> names = new TreeSet<>();
    for (IItemIterable group : events) {
      IMemberAccessor<IMCThread, IItem> thread =
          JfrAttributes.EVENT_THREAD.getAccessor(group.getType());
      group.stream()
          .map(thread::getMember)
          .filter(each -> each != null)
          .forEach(each -> names.add(each.getThreadName()));
    }
    return names;
  }

  /** Records Gs beside an OS thread, whose events are the JVM's. */
  public static final class Lives {
    private Lives() {}

    public static void main(String[] args) throws Exception {
      try (Recording recording = new Recording()) {
        for (String type : List.of("jdk.ThreadStart", "jdk.ThreadPark", "jdk.ThreadEnd")) {
          recording.enable(type).withoutThreshold();
        }
        recording.start();
        Task.start(body -> new Thread(body, "kept"), () -> LockSupport.parkNanos(1_000_000)).join();
        for (int i = 0; i < WORKERS; i++) {
          String name = "worker-" + i;
          Task.start(body -> new Thread(body, name), Lives::live).join();
        }
        // The JVM may record an OS thread's end after its joiner has gone on.
        Task.until(() -> dumpAndCountEnds(recording, Path.of(args[0])) == WORKERS);
      }
    }

    private static long dumpAndCountEnds(Recording recording, Path file) throws IOException {
      recording.dump(file);
      return RecordingFile.readAllEvents(file).stream()
          .filter(event -> event.getEventType().getName().equals("jdk.ThreadEnd"))
          .map(event -> event.getThread("thread"))
          .filter(thread -> thread != null && thread.getJavaName().startsWith("worker-"))
          .count();
    }

    private static void live() {
      Probe.assertGoroutine();
      // A park whose time is over before it begins, as on a busy machine, makes no event.
      LockSupport.parkNanos(50_000_000);
    }
  }
}
