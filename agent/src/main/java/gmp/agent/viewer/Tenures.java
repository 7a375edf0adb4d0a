package gmp.agent.viewer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Who had each P and when, to say whom a G waited behind. */
final class Tenures {
  /** Shorter ones hold nobody up, and a trace has millions. */
  private static final long LEAST_NANOS = 100_000;

  private record Tenure(Routine g, long began, long ended) {}

  private final Map<Integer, List<Tenure>> byP = new HashMap<>();

  void add(int p, Routine g, long began, long ended) {
    if (ended - began >= LEAST_NANOS) {
      byP.computeIfAbsent(p, absent -> new ArrayList<>()).add(new Tenure(g, began, ended));
    }
  }

  /**
   * The Gs that had the P during the longest wait of {@code waiter}, longest first. None, if most
   * of that time went in brief runs or the P had no G.
   */
  List<Routine> aheadOf(Routine waiter) {
    long from = waiter.waitsForP.longestBegan;
    long to = from + waiter.waitsForP.longest;
    Map<Routine, Long> held = new LinkedHashMap<>();
    long known = 0;
    for (Tenure tenure : byP.getOrDefault(waiter.awaitedP, List.of())) {
      long overlap = Math.min(to, tenure.ended()) - Math.max(from, tenure.began());
      if (overlap > 0) {
        held.merge(tenure.g(), overlap, Long::sum);
        known += overlap;
      }
    }
    return known < (to - from) / 2
        ? List.of()
        : held.entrySet().stream()
            .sorted(Map.Entry.<Routine, Long>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .toList();
  }
}
