package gmp.agent.viewer;

import gmp.agent.diagnostics.inspect.Words;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One G of a trace: where it is as the replay goes on, and its totals. Times are nanoseconds. */
final class Routine {
  /** The page's script knows these by their order. */
  enum State {
    RUNNING,
    SYSCALL,
    RUNNABLE,
    BLOCKED,
    DEAD
  }

  /** Stands for a P or an M that there is not. */
  static final int NONE = -1;

  final long id;

  /** Its place in the order of creation. */
  final int index;

  final long born;
  String name = "";
  long creator;

  State state = State.RUNNABLE;
  long since;
  int p = NONE;
  int m = NONE;

  /** While it is blocked, why. */
  String reason = "";

  /** While it is blocked, the event's flags. */
  int blockFlags;

  /** When it became runnable. Equal to {@link #since} in every slice of a run but the first. */
  long readyAt;

  /** The G that made it runnable, and where that was running. */
  @Nullable Routine waker;

  int wakerP;
  int wakerM;

  /** The replay's count of time with Gs waiting for a P, as it was at {@link #since}. */
  long contendedMark;

  /** The time in each {@link State}. */
  final long[] times = new long[State.values().length];

  long runs;
  long preemptions;
  long retakes;

  /** Slices that it ran on a P. Their total counts only the time that other Gs were waiting. */
  final Episodes hogging = new Episodes();

  final Episodes waitsForP = new Episodes();
  final Episodes pinnedWaits = new Episodes();
  final Episodes lockedWaits = new Episodes();

  /** Time blocked on an M after the P was handed off. */
  final Episodes handoffs = new Episodes();

  /** The G that last ran on the P which ended its longest wait. */
  @Nullable Routine waitedBehind;

  final Map<String, Long> blockedFor = new HashMap<>(2);

  /** How long it was seen at each site. Few Gs have any. */
  private @Nullable Map<Site, Long> sites;

  Routine(long id, int index, long born) {
    this.id = id;
    this.index = index;
    this.born = born;
    this.since = born;
    this.readyAt = born;
  }

  boolean isOnM() {
    return state == State.RUNNING || state == State.SYSCALL;
  }

  long timeIn(State wanted) {
    return times[wanted.ordinal()];
  }

  void sawAt(Site site, long nanos) {
    if (sites == null) {
      sites = new HashMap<>();
    }
    sites.merge(site, nanos, Long::sum);
  }

  /** The site of this kind at which it was seen for longest. */
  @Nullable Site mainSite(int kind) {
    return sites == null
        ? null
        : sites.entrySet().stream()
            .filter(entry -> entry.getKey().kind() == kind)
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(null);
  }

  /** Such as {@code G7 "worker"}; safe in a terminal. */
  String title() {
    return name.isEmpty() ? "G" + id : "G" + id + " " + Words.quoted(name);
  }

  /** Where a G was during an incident. The kind is one of the format's. */
  record Site(long kind, String code, String stack) {}

  /** Stretches of time: how many, their total, and the longest. */
  static final class Episodes {
    long count;
    long total;
    long longest;
    long longestBegan;

    /** Adds a stretch, and says whether it is the longest. */
    boolean add(long began, long ended, long counted) {
      count++;
      total += counted;
      boolean beats = counted > 0 && ended - began > longest;
      if (beats) {
        longest = ended - began;
        longestBegan = began;
      }
      return beats;
    }
  }
}
