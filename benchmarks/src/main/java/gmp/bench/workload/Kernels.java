package gmp.bench.workload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Single-threaded computations, for JMH: what the injected checks cost. The hot code is all here
 * and not in the JDK, which gets no checks. Sizes are fields so that nothing folds to a constant.
 */
@State(Scope.Thread)
public class Kernels {
  /** The system property that makes JMH's worker prove that it is a G. */
  public static final String EXPECT_G_PROPERTY = "bench.expectG";

  private int fibonacciIndex = 27;
  private int order = 128;
  private int treeDepth = 14;
  private int collatzLimit = 10_000;
  private int items = 20_000;

  private final double[][] left = new double[order][order];
  private final double[][] right = new double[order][order];
  private final int[] unsorted = new SplittableRandom(1).ints(items).toArray();

  @Setup
  public void fillMatrices() {
    for (int i = 0; i < order; i++) {
      Arrays.fill(left[i], i);
      Arrays.fill(right[i], i);
    }
  }

  /** JMH calls this on the thread that it measured. */
  @TearDown(Level.Trial)
  public void checkThread() throws ReflectiveOperationException {
    if (Boolean.getBoolean(EXPECT_G_PROPERTY)) {
      Object id = Class.forName("java.lang.GmpBridge").getMethod("goroutineId").invoke(null);
      if (id.equals(0L)) {
        throw new IllegalStateException("the kernel did not run as a G");
      }
    }
  }

  @Benchmark
  public long recursion() {
    return expect(196_418, fibonacci(fibonacciIndex));
  }

  private static int fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
  }

  @Benchmark
  public double[][] matrix() {
    int n = order;
    double[][] product = new double[n][n];
    for (int i = 0; i < n; i++) {
      double[] out = product[i];
      for (int k = 0; k < n; k++) {
        double factor = left[i][k];
        double[] row = right[k];
        for (int j = 0; j < n; j++) {
          out[j] += factor * row[j];
        }
      }
    }
    expect((n - 1L) * n * (n - 1) / 2, (long) product[n - 1][n - 1]);
    return product;
  }

  private record Node(@Nullable Node left, @Nullable Node right) {
    static Node tree(int depth) {
      return depth == 0 ? new Node(null, null) : new Node(tree(depth - 1), tree(depth - 1));
    }

    int count() {
      return 1 + (left == null ? 0 : left.count()) + (right == null ? 0 : right.count());
    }
  }

  @Benchmark
  public long allocation() {
    return expect((2L << treeDepth) - 1, Node.tree(treeDepth).count());
  }

  /** The longest Collatz chain: a tight loop with no count, so every step has a check. */
  @Benchmark
  public long loops() {
    long longest = 0;
    for (long start = 1; start < collatzLimit; start++) {
      long steps = 0;
      for (long n = start; n != 1; steps++) {
        n = (n & 1) == 0 ? n >> 1 : 3 * n + 1;
      }
      longest = Math.max(longest, steps);
    }
    return expect(261, longest);
  }

  @Benchmark
  public int[] sorting() {
    int[] values = unsorted.clone();
    quicksort(values, 0, values.length - 1);
    int inOrder = 1;
    while (inOrder < values.length && values[inOrder - 1] <= values[inOrder]) {
      inOrder++;
    }
    expect(values.length, inOrder);
    return values;
  }

  private static void quicksort(int[] values, int low, int high) {
    if (low >= high) {
      return;
    }
    int pivot = values[(low + high) >>> 1];
    int i = low;
    int j = high;
    while (i <= j) {
      while (values[i] < pivot) {
        i++;
      }
      while (values[j] > pivot) {
        j--;
      }
      if (i <= j) {
        int swapped = values[i];
        values[i++] = values[j];
        values[j--] = swapped;
      }
    }
    quicksort(values, low, j);
    quicksort(values, i, high);
  }

  /** Groups numbers in a map of lists, then walks it: application loops around library calls. */
  @Benchmark
  public long collections() {
    Map<Integer, List<Integer>> groups = new HashMap<>();
    for (int i = 0; i < items; i++) {
      groups.computeIfAbsent(unsorted[i] & 1023, key -> new ArrayList<>()).add(i);
    }
    long sum = 0;
    for (List<Integer> group : groups.values()) {
      for (int member : group) {
        sum += member;
      }
    }
    return expect(items * (items - 1L) / 2, sum);
  }

  private interface Sink {
    void put(int value);
  }

  private static final class Total implements Sink {
    long sum;

    @Override
    public void put(int value) {
      sum += value;
    }
  }

  private record Masking(Sink next) implements Sink {
    @Override
    public void put(int value) {
      next.put(value & 0xff);
    }
  }

  private record Doubling(Sink next) implements Sink {
    @Override
    public void put(int value) {
      next.put(2 * value);
    }
  }

  /** Tiny methods that call one another, as in a serializer. Each gets a check for little work. */
  @Benchmark
  public long delegation() {
    Total total = new Total();
    Sink sink = new Masking(new Doubling(total));
    for (int i = 0; i < items; i++) {
      putBytes(sink, i);
    }
    return expect(6_635_360, total.sum);
  }

  private static void putBytes(Sink sink, int value) {
    sink.put(value >> 24);
    sink.put(value >> 16);
    sink.put(value >> 8);
    sink.put(value);
  }

  private static long expect(long expected, long actual) {
    if (actual != expected) {
      throw new IllegalStateException("expected " + expected + " but computed " + actual);
    }
    return actual;
  }
}
