package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Pool;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.diagnostics.sight.Stack;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.Scheduler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Writes one screen of {@code top}. Empty lines part its sections, and each table has its most
 * telling rows first, so that the command can cut it to fit a terminal.
 */
final class TopScreen {
  private static final int MOST_ROWS = 15;
  private static final int NAME_WIDTH = 28;

  /** A pool is saturated if on average fewer of its workers than this were idle. */
  private static final double FEW_IDLE = 0.2;

  /** Threads that wait for less than this between them, on average, get no row. */
  private static final double FEW_WAITING = 0.05;

  private record Row(int rank, double size, String text) {}

  private final Window window;
  private final Roll before;
  private final Roll now;
  private final StringBuilder out = new StringBuilder();

  TopScreen(Window window, Roll before, Roll now) {
    this.window = window;
    this.before = before;
    this.now = now;
  }

  String render(Engine engine) {
    List<Row> busy = new ArrayList<>();
    double total = 0;
    for (Thread thread : now.cpuNanos.keySet()) {
      double percent = cpuPercent(thread);
      total += percent;
      if (percent >= 0.5) {
        busy.add(new Row(0, percent, threadRow(thread, percent)));
      }
    }
    Scheduler scheduler = Installed.scheduler();
    out.append(
        format(
            "%s engine, up %s, %d Ps, %d threads (%+d), CPU %.0f%% over the last %s\n",
            engine.name(),
            Words.duration(scheduler.now()),
            scheduler.procs(),
            now.cpuNanos.size(),
            now.cpuNanos.size() - before.cpuNanos.size(),
            total,
            Words.duration(window.nanos)));
    List<String> states = new ArrayList<>();
    for (Activity activity : Activity.values()) {
      states.add(count(window.all.of(activity)) + " " + activity.label());
    }
    out.append(String.join(", ", states)).append("\n\n").append(window.suspects.deadlocks());
    table(format("%6s  %-28s %-8s %s", "CPU%", "THREAD", "STATE", "WHERE"), busy);
    out.append('\n');
    table(format("%6s  %-28s %-8s %s", "WAIT", "THREADS", "STATE", "WHERE, AND ON WHAT"), waits());
    out.append('\n');
    String columns = "%6s  %-28s %9s %6s %6s %6s %6s %6s";
    table(
        format(columns, "CPU%", "POOL", "THREADS", "RUN", "LOCKED", "WAIT", "IDLE", "QUEUE"),
        now.teams().stream().map(team -> teamRow(team, columns)).toList());
    return out.append(now.groups.since(before.groups)).toString();
  }

  /** Nobody counts a virtual thread's CPU time, so the samples of it running stand in for that. */
  private double cpuPercent(Thread thread) {
    long used = now.cpuNanos.getOrDefault(thread, -1L);
    if (used < 0) {
      Tally<Stack> running = window.running.get(thread);
      return running == null ? 0 : 100 * window.threads(running.total());
    }
    long since = Math.max(0, used - before.cpuNanos.getOrDefault(thread, 0L));
    return 100.0 * (double) since / (double) (now.nanoTime - before.nanoTime);
  }

  private String threadRow(Thread thread, double percent) {
    Tally<Activity> activities = window.byThread.get(thread);
    Tally<Stack> running = window.running.get(thread);
    Sighting latest = window.latest.get(thread);
    String where = latest == null ? "" : latest.stack.line();
    if (running != null) {
      Tally<String> lines = new Tally<>();
      running.keys().forEach(stack -> lines.add(stack.line(), running.of(stack)));
      where = lines.first();
      for (Stack stack : running.largest(Integer.MAX_VALUE)) {
        if (stack.line().equals(where)) {
          where += callee(stack);
          break;
        }
      }
    }
    String state = activities == null ? "" : activities.first().label();
    return format("%6.1f  %-28s %-8s %s", percent, cut(Sighting.nameOf(thread)), state, where);
  }

  /** The JDK's method that the program's line is in, if any. */
  private static String callee(Stack stack) {
    List<StackTraceElement> frames = stack.frames();
    int line = frames.indexOf(Stacks.responsible(frames));
    return line > 0 ? " in " + Stacks.method(frames.get(line - 1)) : "";
  }

  private List<Row> waits() {
    List<Row> rows = new ArrayList<>();
    for (Window.Wait wait : window.waits()) {
      Sighting first = wait.first;
      boolean contended = first.activity.isContention();
      String who =
          wait.threads.size() == 1
              ? Sighting.nameOf(first.thread)
              : Words.names(first.namePattern());
      String text =
          format(
              "%6s  %-28s %-8s %s%s",
              count(wait.nanos),
              cut(who),
              first.activity.label(),
              first.stack.line(),
              contended ? contention(wait) : callee(first.stack));
      if (window.threads(wait.nanos) >= FEW_WAITING) {
        rows.add(new Row(contended ? 0 : 1, (double) wait.nanos, text));
      }
    }
    return rows;
  }

  private static String contention(Window.Wait wait) {
    String lock = wait.first.knowsBlocker() ? wait.first.waitsOn() : "a monitor";
    String text = "\n" + " ".repeat(10) + "on " + lock.substring(lock.lastIndexOf('.') + 1);
    Sighting holder = wait.lastHolder;
    if (holder == null) {
      return text;
    }
    String line = wait.holderStacks.first().line();
    return text + " held by " + Sighting.nameOf(holder.thread) + " at " + line;
  }

  private Row teamRow(Roll.Team team, String columns) {
    Tally<Activity> time = new Tally<>();
    double cpu = 0;
    boolean workers = team.executor != null;
    for (Thread thread : team.threads) {
      cpu += cpuPercent(thread);
      Tally<Activity> own = window.byThread.get(thread);
      if (own != null) {
        own.keys().forEach(activity -> time.add(activity, own.of(activity)));
      }
      Sighting latest = window.latest.get(thread);
      workers |= latest != null && latest.stack.isOfWorker();
    }
    int size = team.threads.size();
    int limit = Pool.limit(team.executor);
    long queued = Pool.queued(team.executor);
    long idle = time.of(Activity.IDLE);
    boolean saturated =
        workers
            && time.total() > 0
            && window.threads(idle) < FEW_IDLE
            && (queued > 0 || (size >= limit && size > 1));
    int growth = size - before.sizeOf(team);
    long runs = time.of(Activity.RUNNING) + time.of(Activity.RUNNABLE);
    long locked = time.of(Activity.LOCK) + time.of(Activity.MONITOR);
    String text =
        format(
            columns,
            format("%.1f", cpu),
            cut(nameOf(team)),
            limit == Pool.UNKNOWN || limit == Integer.MAX_VALUE ? "" + size : size + "/" + limit,
            count(runs),
            count(locked),
            count(time.total() - runs - locked - idle),
            count(idle),
            queued == Pool.UNKNOWN ? "-" : "" + queued);
    text += saturated ? "  SATURATED" : "";
    text += growth > 1 ? "  GROWING +" + growth + startedAt(team) : "";
    return new Row(saturated || growth > 1 ? 0 : workers || size > 1 ? 1 : 2, size, text);
  }

  /** What the names have in common, such as {@code pool-3-thread-#}. */
  private static String nameOf(Roll.Team team) {
    String first = team.threads.get(0).getName();
    int common = first.length();
    for (Thread thread : team.threads) {
      while (!thread.getName().regionMatches(0, first, 0, common)) {
        common--;
      }
    }
    while (team.threads.size() > 1 && common > 0 && Character.isDigit(first.charAt(common - 1))) {
      common--;
    }
    return Words.names(first.substring(0, common) + Words.pattern(first.substring(common)));
  }

  private String startedAt(Roll.Team team) {
    Tally<StackTraceElement> sites = new Tally<>();
    for (Thread thread : team.threads) {
      Fiber fiber = before.cpuNanos.containsKey(thread) ? null : Installed.fiberOf(thread);
      if (fiber != null) {
        CreationSites.of(fiber).stream().limit(1).forEach(site -> sites.add(site, 1));
      }
    }
    return sites.total() == 0
        ? ""
        : "\n" + " ".repeat(10) + "started at " + Stacks.describe(sites.first());
  }

  private void table(String heading, List<Row> rows) {
    out.append(heading).append('\n');
    rows.stream()
        .sorted(Comparator.comparingInt(Row::rank).thenComparingDouble(row -> -row.size))
        .limit(MOST_ROWS)
        .forEach(row -> out.append(row.text).append('\n'));
  }

  private String count(long nanos) {
    double threads = window.threads(nanos);
    return format(threads >= 9.95 || threads == 0 ? "%.0f" : "%.1f", threads);
  }

  /** A name's end tells it from its fellows, so its middle goes. */
  private static String cut(String name) {
    int length = name.codePointCount(0, name.length());
    if (length <= 2 * NAME_WIDTH) {
      return name;
    }
    return name.substring(0, name.offsetByCodePoints(0, NAME_WIDTH))
        + "..."
        + name.substring(name.offsetByCodePoints(0, length - NAME_WIDTH / 2));
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
