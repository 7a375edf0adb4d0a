package gmp.exploring.programs;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Steps that belong together, and are not kept together. */
public final class Atomicity extends Scenario {
  private static Object instance;
  private static int instances;

  private int count;
  private volatile int stage;

  public void lostUpdate() throws Exception {
    Body add = () -> guardedIfFixed(() -> count++);
    together(add, add);
    check(count == 2, "an update was lost");
  }

  public void lazySingleton() throws Exception {
    Body get = () -> guardedIfFixed(Atomicity::instance);
    together(get, get);
    check(instances == 1, "two instances");
  }

  private static void instance() {
    if (instance == null) {
      instance = new Object();
      synchronized (Atomicity.class) {
        instances++;
      }
    }
  }

  public void overdraft() throws Exception {
    AtomicInteger balance = new AtomicInteger(100);
    Body withdraw =
        () -> {
          if (fixed) {
            balance.updateAndGet(now -> now >= 70 ? now - 70 : now);
          } else if (balance.get() >= 70) {
            balance.addAndGet(-70);
          }
        };
    together(withdraw, withdraw);
    check(balance.get() == 30, "overdrawn");
  }

  public void mapGetThenPut() throws Exception {
    Map<String, Integer> hits = new ConcurrentHashMap<>();
    Body hit =
        fixed
            ? () -> hits.merge("page", 1, Integer::sum)
            : () -> hits.put("page", hits.getOrDefault("page", 0) + 1);
    together(hit, hit, hit);
    check(hits.get("page") == 3, "a hit was lost");
  }

  @SuppressWarnings("JdkObsolete")
  public void vectorLastElement() throws Exception {
    Vector<Integer> items = new Vector<>(List.of(1, 2));
    Body pop = () -> guardedIfFixed(() -> items.remove(items.size() - 1));
    together(pop, pop);
  }

  public void iterateSynchronizedList() throws Exception {
    List<Integer> items = Collections.synchronizedList(new ArrayList<>(List.of(1, 2)));
    together(
        () -> items.add(3),
        () -> {
          for (int item : fixed ? new ArrayList<>(items) : items) {
            count += item;
          }
        });
  }

  public void plainList() throws Exception {
    List<Integer> items = new ArrayList<>();
    Body add = () -> guardedIfFixed(() -> items.add(1));
    together(add, add);
    check(items.size() == 2, "an element was lost");
  }

  public void plainSet() throws Exception {
    Set<Integer> seen = new HashSet<>(Set.of(0));
    // Both go in one bucket, and the size is not looked at.
    together(() -> guardedIfFixed(() -> seen.add(1)), () -> guardedIfFixed(() -> seen.add(65)));
    check(seen.contains(1) && seen.contains(65), "an element was lost");
  }

  public void bitsOfOneWord() throws Exception {
    BitSet bits = new BitSet();
    bits.set(0);
    together(() -> guardedIfFixed(() -> bits.set(1)), () -> guardedIfFixed(() -> bits.set(2)));
    check(bits.cardinality() == 3, "a bit was lost");
  }

  public void sharedStringBuilder() throws Exception {
    StringBuilder log = new StringBuilder();
    Body write = () -> guardedIfFixed(() -> log.append('<').append('>'));
    together(write, write);
    check(log.toString().equals("<><>"), "the entries are mixed");
  }

  public void varHandleLock() throws Exception {
    VarHandle lock = MethodHandles.lookup().findVarHandle(Atomicity.class, "stage", int.class);
    Body add =
        () -> {
          while (fixed ? !lock.compareAndSet(this, 0, 1) : (int) lock.getVolatile(this) != 0) {
            Thread.onSpinWait();
          }
          lock.setVolatile(this, 1);
          count++;
          lock.setRelease(this, 0);
        };
    together(add, add);
    check(count == 2, "both held the lock");
  }

  public void parallelSum() {
    int[] sum = {0};
    if (fixed) {
      sum[0] = IntStream.range(0, 4).parallel().sum();
    } else {
      IntStream.range(0, 4).parallel().forEach(i -> sum[0] += i);
    }
    check(sum[0] == 6, "a term was lost");
  }

  /** Two threads must alternate three times, while eight others keep the search busy. */
  public void threeSwitchesDeep() throws Exception {
    AtomicInteger noise = new AtomicInteger();
    Body[] bodies = new Body[10];
    for (int i = 0; i < bodies.length; i++) {
      bodies[i] =
          () -> {
            for (int round = 0; round < 5; round++) {
              noise.incrementAndGet();
            }
          };
    }
    bodies[3] =
        () ->
            guardedIfFixed(
                () -> {
                  for (int next = 1; next <= 8; next++) {
                    stage = next;
                  }
                });
    bodies[7] = () -> guardedIfFixed(() -> check(!(stage == 3 && stage == 6), "saw both stages"));
    together(bodies);
  }
}
