package gmp.agent.engine.parks;

import static gmp.agent.bytecode.patch.Edit.atReturn;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.DelaySchedulers;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Release;
import java.util.List;

/**
 * Tells a {@code ForkJoinPool}'s delay scheduler of every orderly shutdown. The JDK does so only if
 * all workers are idle, and otherwise the pool lingers until one times out, a minute later. A
 * worker that is waiting for a P counts as busy, so Gs would meet that far more often than OS
 * threads.
 */
public final class PoolShutdowns {
  private static volatile boolean prepared;

  private PoolShutdowns() {}

  /** Adds the rows, if this JDK needs them. */
  public static void addTo(PatchTable table) {
    if (Release.MISSES_POOL_SHUTDOWNS) {
      Hooks hooks = new Hooks(PoolShutdowns.class);
      table.add("java/util/concurrent/DelayScheduler", atReturn("<init>", hooks.named("prepare")));
      table.add(
          "java/util/concurrent/ForkJoinPool",
          atReturn("tryTerminate(ZZ)J", hooks.named("triedToTerminate")).optional());
    }
  }

  /** As a scheduler is made, rather than at a shutdown with the heap full. */
  public static void prepare() {
    Internals.initialize(List.of(DelaySchedulers.class));
    prepared = true;
  }

  /** As {@code tryTerminate} returns. Only {@code shutdown} and its like pass {@code enable}. */
  public static long triedToTerminate(long state, Object pool, boolean now, boolean enable) {
    if (enable && prepared) {
      DelaySchedulers.signal(pool);
    }
    return state;
  }
}
