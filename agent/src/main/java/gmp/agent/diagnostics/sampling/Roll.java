package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Census;
import gmp.agent.diagnostics.sight.Lookout;
import gmp.agent.diagnostics.sight.Pool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every thread at one moment: the CPU time that it has used, and the pool that it is in. */
final class Roll {
  /** An executor's workers, or the threads whose names have one pattern. */
  static final class Team {
    final @Nullable Object executor;
    final List<Thread> threads = new ArrayList<>(1);

    Team(@Nullable Object executor) {
      this.executor = executor;
    }
  }

  final long nanoTime = System.nanoTime();

  /** Negative for a thread whose time nobody counts. */
  final IdentityHashMap<Thread, Long> cpuNanos = new IdentityHashMap<>();

  final GroupRows groups = new GroupRows();

  private final IdentityHashMap<Object, Team> byExecutor = new IdentityHashMap<>();
  private final Map<String, Team> byName = new HashMap<>();

  private Roll() {}

  static Roll call() {
    Roll roll = new Roll();
    for (Thread thread : Census.take().threads()) {
      roll.cpuNanos.put(thread, Lookout.cpuNanos(thread));
      Object executor = Pool.of(thread);
      // A pool of one tells more beside its fellows, as when each request leaks one.
      Team team =
          executor == null || (Pool.limit(executor) == 1 && Pool.queued(executor) <= 0)
              ? roll.byName.computeIfAbsent(Words.pattern(thread.getName()), name -> new Team(null))
              : roll.byExecutor.computeIfAbsent(executor, Team::new);
      team.threads.add(thread);
    }
    return roll;
  }

  List<Team> teams() {
    List<Team> all = new ArrayList<>(byExecutor.values());
    all.addAll(byName.values());
    return all;
  }

  /** The size that a later roll's team had in this one. */
  int sizeOf(Team later) {
    Team team =
        later.executor != null
            ? byExecutor.get(later.executor)
            : byName.get(Words.pattern(later.threads.get(0).getName()));
    return team == null ? 0 : team.threads.size();
  }
}
