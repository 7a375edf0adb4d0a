package gmp.agent.diagnostics.dump;

import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Pool;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.diagnostics.sight.Stack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The dump's groups of threads. The place where a thread was started is known only for some, so a
 * group is of threads with the same task, or of like pools' workers, and lists the places seen.
 */
final class Origins {
  private static final int MOST_GROUPS = 20;
  private static final int MOST_SITES = 3;

  /** A task's threads are told apart by their names, unless those are of more kinds than this. */
  private static final int MOST_PATTERNS = 8;

  private static final String INDENT = "           ";

  private record Earlier(long nanoTime, Map<String, Integer> sizes) {}

  private static volatile @Nullable Earlier lastDump;

  private record Group(String title, List<Sighting> threads, String growth) {}

  private final @Nullable Watch watch;
  private final Map<String, Integer> ended;
  private final @Nullable Earlier earlier = lastDump;

  private Origins(@Nullable Watch watch) {
    this.watch = watch;
    ended = watch == null ? Map.of() : watch.ended();
  }

  static String of(List<Sighting> all, @Nullable Watch watch) {
    Origins origins = new Origins(watch);
    List<Group> groups = new ArrayList<>();
    Map<String, Integer> sizes = new HashMap<>();
    byTitle(all)
        .forEach(
            (title, threads) -> {
              groups.add(new Group(title, threads, origins.growth(title, threads)));
              sizes.put(title, threads.size());
            });
    lastDump = new Earlier(System.nanoTime(), sizes);
    groups.sort(
        Comparator.comparing((Group group) -> group.growth.isEmpty())
            .thenComparingInt(group -> -group.threads.size()));
    StringBuilder out = new StringBuilder("Threads by the code that started them: ");
    out.append(all.size()).append(" in ").append(groups.size());
    out.append(groups.size() == 1 ? " group\n" : " groups\n");
    for (Group group : groups.subList(0, Math.min(MOST_GROUPS, groups.size()))) {
      append(out, group);
    }
    return out.toString();
  }

  private static Map<String, List<Sighting>> byTitle(List<Sighting> all) {
    Map<String, Map<String, List<Sighting>>> byTask = new LinkedHashMap<>();
    for (Sighting each : all) {
      byTask
          .computeIfAbsent(task(each), first -> new LinkedHashMap<>())
          .computeIfAbsent(each.namePattern(), first -> new ArrayList<>())
          .add(each);
    }
    Map<String, List<Sighting>> groups = new LinkedHashMap<>();
    byTask.forEach(
        (task, byName) ->
            byName.forEach(
                (pattern, threads) -> {
                  boolean few = byName.size() <= MOST_PATTERNS || !task.startsWith(" that run");
                  String title = (few ? Words.names(pattern) : "threads") + task;
                  groups.computeIfAbsent(title, first -> new ArrayList<>()).addAll(threads);
                }));
    return groups;
  }

  private static String task(Sighting seen) {
    if (seen.stack.isOfWorker()) {
      int limit = Pool.limit(Pool.of(seen.thread));
      boolean bounded = limit != Pool.UNKNOWN && limit != Integer.MAX_VALUE;
      return ", workers of pools" + (bounded ? " of size " + limit : "");
    }
    StackTraceElement entry = seen.stack.entry();
    return entry == null ? "" : " that run " + Stacks.method(entry);
  }

  /** Empty unless the group has grown by more than chance would explain. */
  private String growth(String title, List<Sighting> threads) {
    List<String> signs = new ArrayList<>();
    if (watch != null) {
      int started = 0;
      Set<String> patterns = new HashSet<>();
      for (Sighting each : threads) {
        started += watch.sawStart(each.thread) ? 1 : 0;
        patterns.add(each.namePattern());
      }
      int gone = patterns.stream().mapToInt(each -> ended.getOrDefault(each, 0)).sum();
      if (started - gone > 1 + 3 * Math.sqrt(gone)) {
        signs.add("+" + (started - gone) + " in the last " + Words.duration(watch.nanos()));
      }
    }
    int more = earlier == null ? 0 : threads.size() - earlier.sizes.getOrDefault(title, 0);
    if (earlier != null && more > 1) {
      String ago = Words.duration(System.nanoTime() - earlier.nanoTime);
      signs.add("+" + more + " since the dump " + ago + " ago");
    }
    return String.join(", ", signs);
  }

  private static void append(StringBuilder out, Group group) {
    Tally<List<StackTraceElement>> sites = new Tally<>();
    Tally<String> creators = new Tally<>();
    Tally<Stack> stacks = new Tally<>();
    for (Sighting each : group.threads) {
      stacks.add(each.stack, 1);
      if (each.g != null && each.g.id != 1) {
        creators.add(each.g.fiber.creatorName(), 1);
        List<StackTraceElement> site = CreationSites.of(each.g.fiber);
        if (!site.isEmpty()) {
          sites.add(site, 1);
        }
      }
    }
    out.append(String.format(Locale.ROOT, "%7d  %s\n", group.threads.size(), group.title));
    if (!group.growth.isEmpty()) {
      out.append(INDENT).append("GROWING: ").append(group.growth).append('\n');
    }
    for (List<StackTraceElement> site : sites.largest(MOST_SITES)) {
      out.append(INDENT).append(sites.of(site)).append(" seen to start at ");
      out.append(
          String.join("\n" + INDENT + "    from ", site.stream().map(Stacks::describe).toList()));
      out.append('\n');
    }
    if (sites.total() == 0 && creators.total() > 0) {
      int others = creators.keys().size() - 1;
      out.append(INDENT).append("started by ").append(Words.names(creators.first()));
      out.append(others == 0 ? "\n" : " and " + others + " more\n");
    }
    Stack commonest = stacks.first();
    long idle = group.threads.stream().filter(each -> each.activity == Activity.IDLE).count();
    out.append(INDENT);
    if (idle >= stacks.of(commonest)) {
      out.append(idle).append(" idle\n");
    } else {
      StackTraceElement entry = commonest.isOfWorker() ? null : commonest.entry();
      String under = entry == null ? commonest.line() : Stacks.describe(entry);
      out.append(stacks.of(commonest)).append(" at ").append(commonest.line());
      out.append(under.equals(commonest.line()) ? "" : ", under " + under).append('\n');
    }
  }
}
