package gmp.agent.viewer;

import static java.util.Comparator.comparingLong;

import gmp.agent.diagnostics.inspect.Words;
import java.util.HashMap;
import java.util.List;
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

  /** Its creation, or the first moment at which the trace knows its state. */
  long born;

  /** False until an event has given it a state. */
  boolean placed;

  /** Whether the trace has its creation. */
  boolean created;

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

  /** While it is blocked, whether that is inside the JVM, where the scheduler sees it running. */
  boolean heldOnM;

  /** Whether it is between the two events of a system call. */
  boolean inCall;

  /** When the time-out of its present wait is due; else zero. */
  long deadline;

  /** Its present wait. One for a lock lasts until the G runs again. */
  WaitBook.@Nullable Wait wait;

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

  final Hogging hogging = new Hogging();

  final Episodes waitsForP = new Episodes();
  final Episodes pinnedWaits = new Episodes();
  final Episodes lockedWaits = new Episodes();

  /** Time blocked on an M after the P was handed off. */
  final Episodes handoffs = new Episodes();

  /** The P that ended its longest wait for one. */
  int awaitedP = NONE;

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
    return state == State.RUNNING || state == State.SYSCALL || heldOnM;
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

  /** The line at which it was seen for longest in this way, with that line's commonest stack. */
  @Nullable Site mainSite(int kind) {
    if (sites == null) {
      return null;
    }
    List<Map.Entry<Site, Long>> seen =
        sites.entrySet().stream().filter(entry -> entry.getKey().kind() == kind).toList();
    Map<String, Long> byCode = new HashMap<>();
    seen.forEach(entry -> byCode.merge(entry.getKey().code(), entry.getValue(), Long::sum));
    return seen.stream()
        .max(
            comparingLong((Map.Entry<Site, Long> e) -> byCode.getOrDefault(e.getKey().code(), 0L))
                .thenComparingLong(Map.Entry::getValue))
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
    private long lastBegan;
    private long lastEnded = NONE;

    void add(long began, long length) {
      count++;
      lastBegan = began;
      extend(began, length);
    }

    /** As {@link #add}, but a stretch that begins as the last one ends is more of that one. */
    void join(long began, long length) {
      if (began == lastEnded) {
        extend(began, length);
      } else {
        add(began, length);
      }
    }

    private void extend(long began, long length) {
      total += length;
      lastEnded = began + length;
      if (lastEnded - lastBegan > longest) {
        longest = lastEnded - lastBegan;
        longestBegan = lastBegan;
      }
    }
  }
}
