package gmp.agent.advice;

import gmp.agent.base.Log;
import gmp.agent.engine.Installed;
import gmp.agent.options.Globs;
import gmp.agent.options.Options;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Knows every pool that has a worker, and gives each that {@code widen} names to a {@link Foreman}.
 * They run on an OS thread of gmp's, so that they act however busy the Ps are.
 */
final class PoolWatcher {
  private static final long BUSY_PERIOD = 10_000_000;
  private static final long QUIET_PERIOD = 50_000_000;

  private final Map<Identity, Crew> crews = new ConcurrentHashMap<>();
  private final Set<Crew> named = ConcurrentHashMap.newKeySet();
  private final Queue<Map.Entry<Crew, Thread>> adopted = new ConcurrentLinkedQueue<>();
  private final PoolNames names = new PoolNames();
  private final Map<Crew, Foreman> foremen = new HashMap<>();

  @SuppressWarnings("NullAway.Init") // Set before any pool is changed.
  private OsThread thread;

  /** A pool's own {@code equals} and {@code hashCode} are the program's code. */
  private static final class Identity {
    private final Object pool;

    Identity(Object pool) {
      this.pool = pool;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(Object other) {
      return other instanceof Identity identity && identity.pool == pool;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(pool);
    }
  }

  void start(Options options) {
    thread = Installed.platform().newThread("gmp-widen", null, () -> watch(options));
    choose(options.widen());
    thread.launch();
  }

  /** Widens the pools that these globs name from now on. Any other goes back to its own size. */
  void choose(Globs globs) {
    names.use(globs);
    for (Crew crew : crews.values()) {
      if (crew.workers.stream().anyMatch(worker -> names.match(worker.getName()))) {
        named.add(crew);
      } else {
        named.remove(crew);
      }
    }
    thread.wake();
  }

  Crew enrol(Object pool, Thread worker) {
    PoolKind kind = Objects.requireNonNull(PoolKind.named(PoolKind.baseOf(pool).getName()));
    Crew crew =
        crews.compute(
            new Identity(pool),
            (key, known) -> {
              Crew joined = known != null ? known : new Crew(pool, kind);
              joined.workers.add(worker);
              return joined;
            });
    if (names.match(worker.getName()) && named.add(crew)) {
      thread.wake();
    }
    return crew;
  }

  void discharge(Crew crew, Thread worker) {
    crews.compute(
        new Identity(crew.pool),
        (key, known) -> {
          crew.workers.remove(worker);
          return crew.workers.isEmpty() ? null : crew;
        });
  }

  void dischargeWhenEnded(Crew crew, Thread worker) {
    adopted.add(Map.entry(crew, worker));
    thread.wake();
  }

  private boolean dischargeIfEnded(Map.Entry<Crew, Thread> worker) {
    boolean ended = !worker.getValue().isAlive();
    if (ended) {
      discharge(worker.getKey(), worker.getValue());
    }
    return ended;
  }

  void reportUnusedGlobs() {
    names.reportUnused();
  }

  private void watch(Options options) {
    while (true) {
      long period = QUIET_PERIOD;
      try {
        period = visitAll(options);
      } catch (OutOfMemoryError heapFull) {
        // The pools stay as they are until there is room.
      }
      thread.parkFor(period);
    }
  }

  /** Returns the time until the next round. */
  private long visitAll(Options options) {
    adopted.removeIf(this::dischargeIfEnded);
    named.removeIf(crew -> crew.workers.isEmpty());
    for (Crew crew : named) {
      if (!foremen.containsKey(crew)) {
        hire(crew, options);
      }
    }
    foremen.keySet().removeIf(crew -> !named.contains(crew) && !isStillWide(crew));
    boolean busy = false;
    for (Map.Entry<Crew, Foreman> entry : foremen.entrySet()) {
      Crew crew = entry.getKey();
      try {
        busy |= entry.getValue().visit(System.nanoTime(), named.contains(crew));
      } catch (RuntimeException | Error e) {
        // A queue may be the program's own, and the OS may refuse a thread.
        crew.cannotGrow(e);
      }
    }
    return busy ? BUSY_PERIOD : foremen.isEmpty() ? Scheduler.NEVER : QUIET_PERIOD;
  }

  private static boolean isStillWide(Crew crew) {
    return crew.isWidened() && !crew.workers.isEmpty();
  }

  private void hire(Crew crew, Options options) {
    try {
      Pool pool = Pool.of(crew);
      foremen.put(crew, new Foreman(crew, pool, options));
      if (pool.ownSize() > 1) {
        Log.detail("widen matches " + crew + ", whose own size is " + pool.ownSize());
      } else {
        Log.detail("widen leaves " + crew + " alone while it has a single thread");
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      named.remove(crew);
      crew.cannotGrow(e);
    }
  }
}
