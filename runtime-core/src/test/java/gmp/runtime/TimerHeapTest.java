package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The timer heap against a map, under seeded operations. */
class TimerHeapTest {
  private final Map<Timer, Long> model = new HashMap<>();
  private final List<Long> fired = new ArrayList<>();
  private TimerHeap heap = new TimerHeap(new PMask(), 0);

  private final class Probe extends Timer {
    @Override
    protected void fire() {
      assertFalse(Thread.holdsLock(TimerHeapTest.this.heap));
      fired.add(model.remove(this));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void firesEachTimerOnceAndInOrder(long seed) {
    Random random = new Random(seed);
    List<Probe> timers = Stream.generate(Probe::new).limit(300).toList();
    TimerHeap first = heap;
    long now = 0;
    for (int step = 0; step < 10_000; step++) {
      Timer timer = timers.get(random.nextInt(timers.size()));
      int choice = random.nextInt(100);
      if (choice < 70 && !model.containsKey(timer)) {
        long deadline = now + random.nextInt(1_000);
        boolean earliest = deadline < earliest();
        model.put(timer, deadline);
        assertEquals(earliest, (choice % 2 == 0 ? first : heap).add(timer, deadline));
      } else if (choice < 90) {
        assertEquals(model.remove(timer) != null, TimerHeap.remove(timer));
      } else if (choice < 99) {
        now += random.nextInt(30);
        fire(now);
      } else {
        TimerHeap successor = new TimerHeap(new PMask(), 0);
        heap.moveAllTo(successor);
        assertEquals(Scheduler.NEVER, heap.wakeTime());
        heap = successor;
      }
      assertEquals(earliest(), heap.wakeTime());
      assertEquals(model.size(), heap.size());
    }
  }

  private void fire(long now) {
    List<Long> due = model.values().stream().filter(when -> when <= now).sorted().toList();
    fired.clear();
    assertEquals(!due.isEmpty(), heap.fireDue(now));
    assertEquals(due, fired);
  }

  private long earliest() {
    return model.values().stream().min(Long::compare).orElse(Scheduler.NEVER);
  }
}
