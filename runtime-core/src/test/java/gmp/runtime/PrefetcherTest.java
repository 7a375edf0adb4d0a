package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PrefetcherTest extends SchedulerTestBase {
  @Test
  void itLoadsFromOneGroupOfReadersAtEveryDepthAndWakesNobody() {
    start(1);
    rig.attachPoller();
    List<TestFiber> readers =
        IntStream.rangeClosed(0, Prefetcher.GROUP)
            .mapToObj(fd -> rig.go(g -> rig.awaitEdge(g, fd, false, Scheduler.NEVER)))
            .toList();
    readers.forEach(reader -> rig.awaitParked(reader, WaitReason.IO));

    // The scheduler does not see this poller, whose first events have no reader or no record.
    FakePoller unseen = new FakePoller((TestPlatform) scheduler.platform);
    unseen.interrupt();
    rig.open(100);
    unseen.edge(100, false);
    unseen.edge(1_000_000, false);
    IntStream.range(0, readers.size()).forEach(fd -> unseen.edge(fd, false));
    Poller.Batch batch = unseen.newBatch(Poller.BATCH_SIZE);
    new Prefetcher(scheduler.netPoll()).fetch(batch, batch.poll(0));

    for (int fd = 0; fd < readers.size(); fd++) {
      Object owner = fd < Prefetcher.GROUP - 3 ? rig : null;
      assertEquals(
          Collections.nCopies(Fiber.PREFETCH_DEPTHS, owner),
          Arrays.asList(readers.get(fd).prefetched));
    }
    assertEquals(0, rig.count(Counter.NETPOLL_WAKEUPS));
    IntStream.range(0, readers.size()).forEach(fd -> rig.poller.edge(fd, false));
  }
}
