package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What a local run queue promises, on the real ring and on one that a few pushes wrap and fill. */
@ParameterizedClass(name = "{0} slots")
@ValueSource(ints = {4, LocalRunQueue.CAPACITY})
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunQueueContractTest {
  private final GlobalRunQueue global = new GlobalRunQueue();
  private final int capacity;
  private final LocalRunQueue queue;
  private volatile boolean over;

  RunQueueContractTest(int capacity) {
    this.capacity = capacity;
    this.queue = new LocalRunQueue(capacity, global);
  }

  private void fill(int count) {
    IntStream.range(0, count).forEach(id -> queue.push(Gs.numbered(id)));
  }

  @Test
  void schedLocalQueue() {
    for (int count = 0; count <= capacity; count++) {
      fill(count);
      assertEquals(count, queue.size());
      assertEquals(Gs.range(0, count), Gs.drain(queue::poll));
      assertTrue(queue.isEmpty() && global.isEmpty());
    }
  }

  @Test
  void aFullRingSpillsItsOlderHalfAndTheNewG() {
    fill(capacity + 1);
    List<Integer> spilled = new ArrayList<>(Gs.range(0, capacity / 2));
    spilled.add(capacity);
    assertEquals(spilled, Gs.drain(global::poll));
    assertEquals(Gs.range(capacity / 2, capacity), Gs.drain(queue::poll));
  }

  @Test
  void runnextDisplacesToTheTail() {
    fill(1);
    queue.pushNext(Gs.numbered(1));
    queue.pushNext(Gs.numbered(2));
    assertEquals(List.of(0, 1), Gs.drain(queue::poll));
    assertTrue(queue.hasNext() && !queue.isEmpty());
    assertEquals(List.of(2), Gs.drain(queue::pollNext));
  }

  @Test
  void schedLocalQueueSteal() {
    LocalRunQueue thief = new LocalRunQueue(capacity, global);
    assertNull(thief.stealHalfFrom(queue));
    for (int count = 1; count <= capacity; count++) {
      fill(count);
      int half = (count + 1) / 2;
      assertEquals(half - 1, thief.stealHalfFrom(queue).id);
      assertEquals(Gs.range(0, half - 1), Gs.drain(thief::poll));
      assertEquals(Gs.range(half, count), Gs.drain(queue::poll));
    }
  }

  @Test
  void onlyAnEmptyRingMaySteal() {
    fill(1);
    LocalRunQueue victim = new LocalRunQueue(capacity, global);
    assertThrows(BrokenInvariant.class, () -> queue.stealHalfFrom(victim));
  }

  @Test
  void schedLocalQueueEmpty() {
    G g = Gs.numbered(0);
    queue.pushNext(g);
    AtomicInteger looks = new AtomicInteger();
    CompletableFuture<Void> watcher =
        untilOver(
            () -> {
              assertFalse(queue.isEmpty());
              looks.incrementAndGet();
            });
    for (int i = 0; (i < 200_000 || looks.get() < 200_000) && !watcher.isDone(); i++) {
      queue.pushNext(g);
      queue.pollNext();
      queue.pushNext(g);
      queue.poll();
    }
    over = true;
    watcher.join();
  }

  @Test
  void everyGComesOutOnceAmongThieves() {
    int total = 200_000;
    AtomicIntegerArray seen = new AtomicIntegerArray(total);
    Consumer<Supplier<G>> drain = source -> Gs.drain(source).forEach(seen::incrementAndGet);
    AtomicInteger raids = new AtomicInteger();
    List<CompletableFuture<Void>> thieves = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      LocalRunQueue mine = new LocalRunQueue(capacity, global);
      thieves.add(
          untilOver(
              () -> {
                G g = mine.stealHalfFrom(queue);
                g = g != null ? g : queue.pollNext();
                if (g != null) {
                  raids.incrementAndGet();
                  seen.incrementAndGet((int) g.id);
                  drain.accept(mine::poll);
                }
              }));
    }
    Random random = new Random(capacity);
    for (int id = 0; id < total; id++) {
      int before = raids.get();
      if (random.nextBoolean()) {
        queue.push(Gs.numbered(id));
      } else {
        queue.pushNext(Gs.numbered(id));
      }
      while (id % 20_000 == 0 && raids.get() == before && !queue.isEmpty()) {
        Thread.yield();
      }
      G g = random.nextInt(3) > 0 ? null : random.nextBoolean() ? queue.poll() : queue.pollNext();
      if (g != null) {
        seen.incrementAndGet((int) g.id);
      }
    }
    over = true;
    thieves.forEach(CompletableFuture::join);
    List.<Supplier<G>>of(queue::pollNext, queue::poll, global::poll).forEach(drain);
    assertTrue(raids.get() > 0);
    assertEquals(List.of(), Gs.range(0, total).stream().filter(id -> seen.get(id) != 1).toList());
  }

  private CompletableFuture<Void> untilOver(Runnable step) {
    return CompletableFuture.runAsync(
        () -> {
          while (!over) {
            step.run();
          }
        },
        task -> new Thread(task).start());
  }
}
