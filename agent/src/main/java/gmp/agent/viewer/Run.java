package gmp.agent.viewer;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.State;
import gmp.agent.viewer.Timeline.Mark;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a trace says about the run as a whole. Times are nanoseconds. */
final class Run {
  private static final int MOST_GROUPS = 10;

  String engine = "unknown";
  String jdk = "unknown";
  long sliceNanos;

  /** The most Ps that there were. */
  int procs;

  long duration;
  long events;
  long syscalls;

  /** The time that Ps existed, and the part of it in which they had a G. */
  double procTime;

  long busyTime;

  final long[] marks = new long[Mark.values().length];
  final List<Routine> routines = new ArrayList<>();
  final WaitBook waits = new WaitBook();
  final Tenures tenures = new Tenures();
  final List<Pause> pauses = new ArrayList<>();

  /** Whether the recorder sampled stacks and watched the collector, as early versions did not. */
  boolean sampled;

  /** Time in which the collector held up every thread, in {@code count} pauses. */
  record Pause(long began, long nanos, long count, String collector) {}

  /** Reasons not to take the figures for the whole run, as sentences. */
  final List<String> caveats = new ArrayList<>();

  /** Each scheduling group's CPU time, wait for a P and time throttled. */
  private final Map<String, long[]> groups = new HashMap<>();

  void addGroupUse(String group, long cpu, long waited, long throttled) {
    long[] totals = groups.computeIfAbsent(group, name -> new long[3]);
    totals[0] += cpu;
    totals[1] += waited;
    totals[2] += throttled;
  }

  /** Two lines about the run, and one for each of the busiest groups. */
  List<String> overview() {
    List<String> lines = new ArrayList<>(totals());
    groups.entrySet().stream()
        .sorted(Comparator.comparingLong(group -> -group.getValue()[0]))
        .limit(MOST_GROUPS)
        .forEach(group -> lines.add(describe(group.getKey(), group.getValue())));
    return lines;
  }

  private static String describe(String group, long[] totals) {
    return "Group %s: %s of CPU, %s waiting for a P, %s throttled"
        .formatted(
            Words.plain(group),
            Words.duration(totals[0]),
            Words.duration(totals[1]),
            Words.duration(totals[2]));
  }

  private List<String> totals() {
    return List.of(
        String.format(
            Locale.ROOT,
            "%s on %s, %.0f%% busy; %s; %s; %s engine, JDK %s",
            Words.duration(duration),
            counted(procs, "P"),
            100 * (double) busyTime / Math.max(procTime, 1),
            counted(routines.size(), "goroutine"),
            counted(events, "event"),
            Words.plain(engine),
            Words.plain(jdk)),
        String.join(
            ", ",
            counted(marks[Mark.STEAL.ordinal()], "steal"),
            counted(marks[Mark.PREEMPTION.ordinal()], "preemption"),
            counted(marks[Mark.RETAKE.ordinal()], "async preemption"),
            counted(syscalls, "system call"),
            counted(marks[Mark.HANDOFF.ordinal()], "hand-off"),
            counted(marks[Mark.PINNED.ordinal()], "pinned wait")));
  }

  /** The ending is a {@code Finish} event's number, or {@link Routine#NONE} for no such event. */
  void addCaveats(boolean damaged, long ending, long lost, long unknown) {
    if (damaged) {
      caveats.add("The file is damaged. It is read up to the first bad block.");
    } else if (ending == Routine.NONE) {
      caveats.add("The trace was cut short. It is read up to its last whole block.");
    } else if (ending == Format.AT_LIMIT) {
      caveats.add("The trace stopped at its size limit, before the program ended.");
    }
    if (lost > 0) {
      caveats.add("The recorder lost " + counted(lost, "event") + ", so the figures are inexact.");
    }
    if (unknown > 0) {
      caveats.add("Skipped " + counted(unknown, "event") + " from a later gmp.");
    }
  }

  /** The total over every G. */
  long timeIn(State state) {
    return routines.stream().mapToLong(g -> g.timeIn(state)).sum();
  }

  /** Such as {@code 1 steal} or {@code 1,200 steals}. */
  static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
