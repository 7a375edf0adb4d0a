package gmp.agent.viewer;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.Episodes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds up waits by what was awaited and where. A trace has the length, reason and object of every
 * wait, but the stack of only some. The time of the others is shared out as the samples of the most
 * similar waits fell: the same G's on that object, else those of Gs with similar names, else
 * anybody's, else those on objects that were sampled only once, which stand for the objects that
 * never were.
 */
final class WaitBook {
  /** A wait is sampled at most once, so a longer one than this says less about those missed. */
  private static final double BRIEF_NANOS = 50e6;

  /** A shorter system call is work. */
  private static final long LEAST_CALL_NANOS = 1_000_000;

  /** Where a wait was sampled, and what its stack says of it. */
  record Place(String reason, boolean idle, String type, String code, String stack) {}

  /** What a wait's own events say of it. */
  private record Cause(String reason, long object) {}

  private record Habit(Routine g, Cause cause) {}

  private record Kin(String names, Cause cause) {
    Kin(Habit habit) {
      this(Words.pattern(habit.g().name), habit.cause());
    }
  }

  private record Line(String reason, boolean idle, String type, String code) {}

  /** One wait that has yet to be added up. */
  static final class Wait {
    private final Routine g;
    private final long began;
    private Cause cause;
    private @Nullable Place place;

    /** Whether only the sampler saw it begin, so that only the sampler may see it end. */
    boolean sighted;

    Wait(Routine g, String reason, long object, long began) {
      this.g = g;
      this.began = began;
      this.cause = new Cause(reason, object);
    }

    void relabel(String reason) {
      cause = new Cause(reason, cause.object());
    }

    boolean isContended() {
      return WaitBook.isContended(cause.reason());
    }
  }

  /** The waits at one line for one kind of object. */
  static final class Total {
    Place place;
    final Set<Routine> threads = new HashSet<>();

    /** The identity hashes of the objects that were seen. */
    final Set<Long> objects = new HashSet<>();

    long nanos;
    final Episodes worst = new Episodes();
    @Nullable Routine worstG;

    private Total(Place place) {
      this.place = place;
    }

    /** Takes over what another has. */
    void absorb(Total other) {
      nanos += other.nanos;
      threads.addAll(other.threads);
      objects.addAll(other.objects);
      if (other.worstG != null) {
        claim(other.worstG, other.worst.longestBegan, other.worst.longest);
      }
      other.nanos = 0;
    }

    private void claim(Routine g, long began, long length) {
      threads.add(g);
      if (worstG == null || length > worst.longest) {
        worstG = g;
      }
      worst.add(began, length);
    }
  }

  /** How the samples of some waits fell. */
  private static final class Spread {
    final Map<Total, Double> weights = new LinkedHashMap<>(2);
    double sum;
    int samples;

    void add(Total total, double weight) {
      weights.merge(total, weight, Double::sum);
      sum += weight;
      samples++;
    }
  }

  private final Map<Line, Total> totals = new LinkedHashMap<>();
  private final Map<Habit, Episodes> missed = new LinkedHashMap<>();
  private final Map<Habit, Spread> byHabit = new HashMap<>();
  private final Map<Kin, Spread> byKin = new HashMap<>();
  private final Map<Cause, Spread> byCause = new LinkedHashMap<>();
  private final List<Wait> awaitingLook = new ArrayList<>();

  // A long wait that was missed is more like the long ones that were sampled than the brief ones.
  private final Map<Habit, Episodes> missedLong = new LinkedHashMap<>();
  private final Map<Kin, Spread> longByKin = new HashMap<>();
  private final Map<Cause, Spread> longByCause = new HashMap<>();

  private long lastLook = -1;

  /** The best guess at when a change that the last look found took place. */
  long betweenLooks;

  /** Whether a wait for this reason is a wait for another thread to let go of something. */
  static boolean isContended(String reason) {
    return reason.equals(Format.LOCK)
        || reason.equals(Format.MONITOR)
        || reason.equals(Format.MUTEX);
  }

  /** A stack was read while {@code g} waited. That wait may be over by now. */
  void sampled(Routine g, String reason, long object, Place place, long identity) {
    Cause cause = new Cause(reason, object);
    Total total = totalAt(place);
    if (identity != 0) {
      total.objects.add(identity);
    }
    if (g.wait != null && g.wait.cause.equals(cause)) {
      g.wait.place = place;
    } else {
      weigh(new Habit(g, cause), total, 1);
    }
  }

  /** Ends the G's wait, if it has one. */
  void end(Routine g, long now) {
    Wait wait = g.wait;
    g.wait = null;
    if (wait != null && wait.sighted) {
      awaitingLook.add(wait);
    } else if (wait != null) {
      add(wait, now);
    }
  }

  /** As {@link #end}, when it is the sampler that has seen the end. */
  void endAtLook(Routine g, long now) {
    boolean sighted = g.wait != null && g.wait.sighted;
    if (g.wait != null) {
      g.wait.sighted = false;
    }
    end(g, sighted ? betweenLooks : now);
  }

  /**
   * The sampler looks at the Ms. It misses short waits, so the totals are right only if it sees
   * both ends of the others. Its looks come unevenly, so each end is put halfway between two.
   */
  void look(long now) {
    betweenLooks = lastLook < 0 ? now : lastLook + (now - lastLook) / 2;
    lastLook = now;
    awaitingLook.forEach(wait -> add(wait, betweenLooks));
    awaitingLook.clear();
  }

  /** Shares out the waits that were not sampled. Call it once, when every wait has ended. */
  void close(long now) {
    look(now);
    Map<String, Spread> rare = new HashMap<>();
    byCause.forEach(
        (cause, spread) -> {
          if (spread.samples == 1 && cause.object() != 0) {
            Spread all = rare.computeIfAbsent(cause.reason(), absent -> new Spread());
            spread.weights.forEach(all::add);
          }
        });
    missed.forEach((habit, waits) -> share(habit, waits, likest(habit, rare)));
    missedLong.forEach(
        (habit, waits) -> {
          Spread alike = longByKin.getOrDefault(new Kin(habit), longByCause.get(habit.cause()));
          share(habit, waits, alike != null ? alike : likest(habit, rare));
        });
  }

  private @Nullable Spread likest(Habit habit, Map<String, Spread> rare) {
    Spread any = byCause.getOrDefault(habit.cause(), rare.get(habit.cause().reason()));
    return ifTelling(byHabit.get(habit), ifTelling(byKin.get(new Kin(habit)), any));
  }

  /** Samples that together weigh less than one brief wait's say little of the waits missed. */
  private static @Nullable Spread ifTelling(@Nullable Spread spread, @Nullable Spread otherwise) {
    return spread != null && spread.sum >= 1 ? spread : otherwise;
  }

  Collection<Total> totals() {
    return totals.values();
  }

  private void share(Habit habit, Episodes waits, @Nullable Spread known) {
    Spread spread = known == null ? new Spread() : known;
    if (known == null) {
      spread.add(totalAt(new Place(habit.cause().reason(), false, "", "", "")), 1);
    }
    for (Map.Entry<Total, Double> entry : spread.weights.entrySet()) {
      double share = entry.getValue() / spread.sum;
      long nanos = (long) (waits.total * share);
      entry.getKey().nanos += nanos;
      if (share >= 0.5) {
        entry.getKey().claim(habit.g(), waits.longestBegan, Math.min(nanos, waits.longest));
      }
    }
  }

  private void add(Wait wait, long now) {
    long length = Math.max(0, now - wait.began);
    Habit habit = new Habit(wait.g, wait.cause);
    if (wait.place != null) {
      Total total = totalAt(wait.place);
      total.nanos += length;
      total.claim(wait.g, wait.began, length);
      weigh(habit, total, BRIEF_NANOS / Math.max((double) length, BRIEF_NANOS));
      if (length > BRIEF_NANOS) {
        longByKin.computeIfAbsent(new Kin(habit), absent -> new Spread()).add(total, 1);
        longByCause.computeIfAbsent(habit.cause(), absent -> new Spread()).add(total, 1);
      }
    } else if (length >= LEAST_CALL_NANOS || !wait.cause.reason().equals(Format.SYSCALL)) {
      (length > BRIEF_NANOS ? missedLong : missed)
          .computeIfAbsent(habit, absent -> new Episodes())
          .add(wait.began, length);
    }
  }

  private void weigh(Habit habit, Total total, double weight) {
    byHabit.computeIfAbsent(habit, absent -> new Spread()).add(total, weight);
    byKin.computeIfAbsent(new Kin(habit), absent -> new Spread()).add(total, weight);
    byCause.computeIfAbsent(habit.cause(), absent -> new Spread()).add(total, weight);
  }

  private Total totalAt(Place place) {
    // The JVM does not name a monitor at every sample.
    String type = place.reason().equals(Format.MONITOR) ? "" : place.type();
    Line line = new Line(place.reason(), place.idle(), type, place.code());
    Total total = totals.computeIfAbsent(line, absent -> new Total(place));
    if (total.place.type().isEmpty()) {
      total.place = place;
    }
    return total;
  }
}
