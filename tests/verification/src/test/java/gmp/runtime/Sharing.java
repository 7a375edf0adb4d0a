package gmp.runtime;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Counts the writes to each location, and the Ps that make them, in classes that {@link
 * SharingLoader} has rewritten. Only the simulated thread that has the baton touches it.
 */
final class Sharing {
  private static volatile Sharing current;

  /** The scheduler's mutable objects compare by identity. */
  private record Location(Object object, Object key, String name) {}

  private static final class Writes {
    final BitSet ps = new BitSet();
    long count;
  }

  private final Map<Location, Writes> locations = new HashMap<>();
  private final Rig rig;
  private final int runsBefore;

  private Sharing(Rig rig) {
    this.rig = rig;
    this.runsBefore = rig.ledger.runs.get();
  }

  static void begin(Rig rig) {
    current = new Sharing(rig);
  }

  /** Writes per 1,000 runs of a G, by name, to locations that a quarter of the Ps have written. */
  static Map<String, Double> end() {
    Sharing ended = current;
    current = null;
    int runs = ended.rig.ledger.runs.get() - ended.runsBefore;
    Map<String, Double> rates = new TreeMap<>();
    ended.locations.forEach(
        (location, writes) -> {
          if (4 * writes.ps.cardinality() >= ended.rig.scheduler.procs()) {
            rates.merge(location.name, 1000.0 * writes.count / runs, Math::max);
          }
        });
    return rates;
  }

  static void write(Object array, int index, String name) {
    write(array, Integer.valueOf(index), name);
  }

  static void write(Object object, Object key, String name) {
    Sharing sharing = current;
    TestPlatform.Carrier thread = sharing == null ? null : sharing.rig.platform.current.get();
    if (thread != null) {
      Writes writes =
          sharing.locations.computeIfAbsent(new Location(object, key, name), first -> new Writes());
      writes.count++;
      P p = thread.m == null ? null : thread.m.lastP();
      if (p != null) {
        writes.ps.set(p.id);
      }
    }
  }
}
