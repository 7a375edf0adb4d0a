package gmp.agent.bytecode.buddy;

import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.agent.options.Globs;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The way from a thread pool's code to {@code widen}, whose classes neither the pool nor the bridge
 * can see. The hooks are numbered, so that the bridge needs one method for them all.
 */
public abstract class PoolHooks {
  /** The caller begins to work for the pool. */
  public static final int WORKER_BEGINS = 0;

  /** The caller has stopped working for the pool. */
  public static final int WORKER_ENDS = 1;

  /** Maps one of the pool's sizes to the one that is to apply. */
  public static final int SIZE = 2;

  /** A worker is between two tasks. Maps the pool's maximum to one that it must leave above. */
  public static final int BETWEEN_TASKS = 3;

  /** Maps any number to zero if the calling worker has been told to leave. */
  public static final int STAYS = 4;

  @Stable private static @Nullable PoolHooks installed;

  protected PoolHooks() {}

  /** Called once, before any pool's class is changed. */
  public static void install(PoolHooks hooks) {
    installed = hooks;
  }

  /** Whether {@code widen} has been turned on. */
  public static boolean areInstalled() {
    return installed != null;
  }

  /** Widens the pools that these globs name from now on, and no others. */
  public static void widen(Globs globs) {
    Objects.requireNonNull(installed).choose(globs);
  }

  /** Does the work of {@link #widen}. */
  protected abstract void choose(Globs globs);

  /** Runs a hook. For a pool that is left as it is, each returns {@code value}. */
  public static int call(int hook, Object pool, int value) {
    return Objects.requireNonNull(installed).on(hook, pool, value);
  }

  /** Does the work of {@link #call}. */
  protected abstract int on(int hook, Object pool, int value);
}
