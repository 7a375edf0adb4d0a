package gmp.agent.diagnostics.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sums amounts by key, to find the largest. */
public final class Tally<K> {
  private final Map<K, long[]> sums = new LinkedHashMap<>();
  private long total;

  /** Adds to the sum of one key. */
  public void add(K key, long amount) {
    long[] sum = sums.get(key);
    if (sum == null) {
      sum = new long[1];
      sums.put(key, sum);
    }
    sum[0] += amount;
    total += amount;
  }

  /** The sum of one key. */
  public long of(K key) {
    long[] sum = sums.get(key);
    return sum == null ? 0 : sum[0];
  }

  /** The sum of all. */
  public long total() {
    return total;
  }

  /** In the order in which they first came. */
  public Set<K> keys() {
    return sums.keySet();
  }

  /** Up to {@code most} keys, with the largest sum first. */
  public List<K> largest(int most) {
    List<K> keys = new ArrayList<>(sums.keySet());
    keys.sort(Comparator.comparingLong(key -> -of(key)));
    return keys.subList(0, Math.min(most, keys.size()));
  }

  /** The key with the largest sum. There must be one. */
  public K first() {
    return largest(1).get(0);
  }
}
