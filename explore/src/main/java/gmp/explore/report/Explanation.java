package gmp.explore.report;

import gmp.explore.control.Ending;
import gmp.explore.control.Frames;
import gmp.explore.control.G;
import gmp.explore.control.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Follows a replay turn by turn, and then says what happened. */
public final class Explanation implements Consumer<G> {
  private static final int MOST_TURNS = 200;
  private static final int MOST_TURNS_OF_LIVELOCK = 20;
  private static final int MOST_THREADS = 20;
  private static final int MOST_CAUSES = 8;

  private final Schedule schedule;
  private final List<Turn> turns = new ArrayList<>();

  public Explanation(Schedule schedule) {
    this.schedule = schedule;
  }

  @Override
  public void accept(G g) {
    if (turns.size() < MOST_TURNS) {
      StackTraceElement[] stack = g.stack();
      String operation = g.hasEnded() ? "ends" : Words.operation(g, stack);
      turns.add(
          new Turn(
              g.id, Words.name(g), g.canRun(), operation, Words.place(stack), schedule.elapsed()));
    }
  }

  /** The failure in one line. */
  public static String headline(Ending ending) {
    G culprit = ending.culprit();
    String thread = culprit == null ? "" : " in thread " + Words.name(culprit);
    return switch (ending.kind()) {
      case EXCEPTION -> Words.oneLine(String.valueOf(ending.thrown())) + thread;
      case EXIT -> "exit with status " + ending.detail() + thread;
      case DEADLOCK -> "deadlock";
      case LIVELOCK -> "livelock";
      default -> "no failure";
    };
  }

  /** The turns that led to {@code ending}, of which the last names it. */
  List<Turn> turns(Ending ending) {
    boolean isLivelock = ending.kind() == Ending.Kind.LIVELOCK;
    int count = Math.min(turns.size(), schedule.wasEndless() ? MOST_TURNS_OF_LIVELOCK : MOST_TURNS);
    List<Turn> shown = new ArrayList<>(turns.subList(0, count));
    if (count == schedule.switches() + 1 && ending.kind() != Ending.Kind.DEADLOCK) {
      Turn last = shown.get(count - 1);
      Throwable thrown = ending.thrown();
      String operation =
          thrown != null
              ? "throws " + thrown.getClass().getName()
              : isLivelock ? "keeps running" : "exits with status " + ending.detail();
      String place = thrown == null ? last.place() : Words.place(thrown.getStackTrace());
      shown.set(
          count - 1, new Turn(last.id(), last.thread(), false, operation, place, last.nanos()));
    }
    return shown;
  }

  /** Such as "3 switches, 1 of them a preemption". */
  String summary(Ending ending) {
    List<Turn> shown = turns(ending);
    String switches = Words.count(schedule.switches(), "switch", "switches");
    if (shown.size() <= schedule.switches()) {
      return switches + ", of which these are the first";
    }
    long preemptions = shown.stream().filter(Turn::preempted).count();
    return switches + ", " + Words.count(preemptions, "preemption", "preemptions") + " among them";
  }

  /** The exception's stack, or where each thread that has not ended stands. */
  List<String> details(Ending ending) {
    List<String> lines = new ArrayList<>();
    Throwable thrown = ending.thrown();
    for (int depth = 0; thrown != null && depth < MOST_CAUSES; depth++) {
      lines.add((depth == 0 ? "" : "Caused by: ") + Words.oneLine(thrown.toString()));
      addFrames(lines, thrown.getStackTrace());
      thrown = thrown.getCause();
    }
    if (ending.culprit() != null) {
      return lines;
    }
    List<G> live = schedule.threads().stream().filter(g -> !g.hasEnded()).toList();
    for (G g : live.subList(0, Math.min(live.size(), MOST_THREADS))) {
      StackTraceElement[] stack = g.stack();
      lines.add(Words.name(g) + " " + (g.canRun() ? "keeps running" : Words.operation(g, stack)));
      for (StackTraceElement frame : stack) {
        if (Frames.isProgram(frame)) {
          lines.add("    at " + Words.frame(frame));
        }
      }
    }
    if (live.size() > MOST_THREADS) {
      lines.add("and " + Words.count(live.size() - MOST_THREADS, "more thread", "more threads"));
    }
    return lines;
  }

  /** Adds the frames of the thread's own stack, beneath which the explorer's begin. */
  private static void addFrames(List<String> lines, StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.getClassName().startsWith("gmp.explore.agent.")
          || frame.getClassName().equals("gmp.explore.control.ThreadLife")) {
        return;
      } else if (!Frames.isExplorer(frame)) {
        lines.add("    at " + Words.frame(frame));
      }
    }
  }

  /** The whole explanation, for a terminal. */
  public String text(Ending ending) {
    StringBuilder text = new StringBuilder("\nFailure: " + headline(ending) + "\n\n");
    text.append(summary(ending)).append(". Each line is a thread's turn, and how it ended:\n");
    List<Turn> shown = turns(ending);
    int width = shown.stream().mapToInt(turn -> turn.thread().length()).max().orElse(1);
    long nanos = 0;
    for (int i = 0; i < shown.size(); i++) {
      Turn turn = shown.get(i);
      if (turn.nanos() / 1_000_000 != nanos / 1_000_000) {
        nanos = turn.nanos();
        text.append("       (the clock reads ").append(Words.seconds(nanos)).append(")\n");
      }
      String place = turn.place().isEmpty() ? "" : ", at " + turn.place();
      String format = "%5s  %-" + width + "s  %s%s\n";
      text.append(format.formatted(i + 1, turn.thread(), turn.operation(), place));
    }
    text.append('\n');
    for (String line : details(ending)) {
      text.append(line).append('\n');
    }
    return text.toString();
  }
}
