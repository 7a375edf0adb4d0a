package gmp;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

/**
 * Lincheck explores interleavings of random scenarios, and compares each with a sequential model.
 * {@code -Dlincheck.scale=20} explores more.
 */
public class LinearizabilityTest {
  static final int SCALE = Integer.getInteger("lincheck.scale", 1);

  @Test
  void chan() {
    check(Chans.class, ChansModel.class);
  }

  @Test
  void mutex() {
    check(Counter.class, CounterModel.class);
  }

  @Test
  void waitGroup() {
    check(Group.class, GroupModel.class);
  }

  private static void check(Class<?> subject, Class<?> model) {
    new ModelCheckingOptions()
        .iterations(5 * SCALE)
        .invocationsPerIteration(80)
        .threads(3)
        .actorsPerThread(2)
        .actorsBefore(1)
        .actorsAfter(3)
        .sequentialSpecification(model)
        .check(subject);
  }

  /** Two channels, of which only the first is ever closed. */
  public static class Chans {
    private final List<Chan<Integer>> channels = List.of(new Chan<>(2), new Chan<>(1));

    @Operation
    public boolean trySend(boolean second, int value) {
      return channels.get(second ? 1 : 0).trySend(value);
    }

    @Operation
    public Integer tryReceive() {
      return channels.get(0).tryReceive();
    }

    @Operation
    public Integer selectReceive(boolean second) {
      Integer[] got = {-100};
      new Select()
          .receive(channels.get(second ? 1 : 0), value -> got[0] = value)
          .orElse(() -> {})
          .run();
      return got[0];
    }

    @Operation
    public void close() {
      channels.get(0).close();
    }

    @Operation
    public boolean isDrained() {
      return channels.get(0).isDrained();
    }

    @Operation
    public int size() {
      return channels.get(0).size();
    }
  }

  public static class ChansModel {
    private final Queue<Integer> first = new ArrayDeque<>();
    private final List<Integer> other = new ArrayList<>();
    private boolean closed;

    public boolean trySend(boolean second, int value) {
      if (second) {
        return other.isEmpty() && other.add(value);
      }
      requireOpen();
      return first.size() < 2 && first.add(value);
    }

    public Integer tryReceive() {
      return first.poll();
    }

    public Integer selectReceive(boolean second) {
      if (second) {
        return other.isEmpty() ? Integer.valueOf(-100) : other.remove(0);
      }
      return first.isEmpty() && !closed ? Integer.valueOf(-100) : first.poll();
    }

    public void close() {
      requireOpen();
      closed = true;
    }

    public boolean isDrained() {
      return closed && first.isEmpty();
    }

    public int size() {
      return first.size();
    }

    private void requireOpen() {
      if (closed) {
        throw new IllegalStateException();
      }
    }
  }

  /** A plain field, which only mutual exclusion makes linearizable. */
  public static class Counter {
    private final Mutex mutex = new Mutex();
    private int value;

    @Operation
    public int increment() {
      mutex.lock();
      return incrementAndUnlock();
    }

    @Operation
    public int barge() {
      if (!mutex.tryLock()) {
        mutex.lock();
      }
      return incrementAndUnlock();
    }

    private int incrementAndUnlock() {
      int before = value++;
      mutex.unlock();
      return before;
    }
  }

  public static class CounterModel {
    private int value;

    public int increment() {
      return value++;
    }

    public int barge() {
      return value++;
    }
  }

  public static class Group {
    private final WaitGroup group = new WaitGroup();

    @Operation
    public void add(@Param(gen = IntGen.class, conf = "-2:2") int delta) {
      group.add(delta);
    }

    @Operation
    public boolean isZero() {
      return group.await(Duration.ZERO);
    }
  }

  public static class GroupModel {
    private int count;

    public void add(int delta) {
      if (count + delta < 0) {
        throw new IllegalStateException();
      }
      count += delta;
    }

    public boolean isZero() {
      return count == 0;
    }
  }
}
