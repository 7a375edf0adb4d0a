package gmp.agent.advice;

import gmp.agent.bytecode.buddy.Feature;
import gmp.agent.bytecode.buddy.PoolHooks;
import gmp.agent.jdk.ExitHooks;
import gmp.agent.options.Globs;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@code widen=GLOBS}: a pool outgrows its size while its workers wait and its tasks queue.
 *
 * <p>The pool's fields are never written, so its getters and setters work as they did. {@link
 * PoolRule} makes the pool's code ask its {@link Crew} wherever it compares a size with the number
 * of its workers. On the {@link PoolWatcher}'s thread, a {@link Foreman} decides how large that
 * crew should be. The added workers are the pool's own, made by its own code.
 */
public final class WidenedPools extends PoolHooks implements Feature {
  /** Set in each worker and recruiter. */
  private static final ThreadLocal<@Nullable Hand> HANDS = new ThreadLocal<>();

  private final PoolWatcher watcher = new PoolWatcher();

  /** Whether {@code set} has turned this on. Set before any pool is changed. */
  private boolean cameLate;

  /** One thread's place in a crew. Only that thread uses it. */
  private static final class Hand {
    final Crew crew;
    boolean hasHadTask;
    boolean leaving;

    Hand(Crew crew) {
      this.crew = crew;
    }
  }

  @Override
  public void install(Options options, Instrumentation instrumentation) {
    cameLate = options.widen().isEmpty();
    watcher.start(options);
    PoolHooks.install(this);
    Weaver.install(new PoolRule(), instrumentation);
    ExitHooks.add(watcher::reportUnusedGlobs);
  }

  @Override
  protected int on(int hook, Object pool, int value) {
    if (hook == WORKER_BEGINS) {
      begin(pool);
      return value;
    }
    Hand hand = HANDS.get();
    if (hand == null && hook == BETWEEN_TASKS && cameLate) {
      adopt(pool);
    }
    if (hand == null || !hand.crew.serves(pool)) {
      return value;
    }
    if (hook == WORKER_ENDS) {
      end(hand);
    }
    return switch (hook) {
      case SIZE -> hand.crew.atLeastWidth(value);
      case BETWEEN_TASKS -> betweenTasks(hand, value);
      case STAYS -> hand.leaving ? 0 : value;
      default -> value;
    };
  }

  @Override
  protected void choose(Globs globs) {
    watcher.choose(globs);
  }

  /** A worker that began before the hooks were in place will not say when it ends either. */
  private void adopt(Object pool) {
    try {
      begin(pool);
      watcher.dischargeWhenEnded(Objects.requireNonNull(HANDS.get()).crew, Thread.currentThread());
    } catch (OutOfMemoryError heapFull) {
      // The worker must still work.
    }
  }

  private void begin(Object pool) {
    Crew crew = watcher.enrol(pool, Thread.currentThread());
    Hand hand = new Hand(crew);
    // An added worker of an executor's begins with no task, so its first call ends none.
    hand.hasHadTask = crew.kind == PoolKind.JETTY || !crew.isWidened();
    HANDS.set(hand);
    crew.prepareRecruiter(() -> HANDS.set(new Hand(crew)));
  }

  private static int betweenTasks(Hand hand, int maximum) {
    Crew crew = hand.crew;
    if (hand.hasHadTask) {
      crew.countTask();
    }
    hand.hasHadTask = true;
    hand.leaving = hand.leaving || crew.claimDismissal();
    if (hand.leaving) {
      return 0;
    }
    // A program that sets the maximum to one counts on its next tasks running in turn.
    return crew.isWidened() && maximum > 1 ? Integer.MAX_VALUE : maximum;
  }

  private void end(Hand hand) {
    HANDS.remove();
    if (!hand.leaving) {
      // An executor's worker ends when its task throws.
      hand.crew.countTask();
    }
    watcher.discharge(hand.crew, Thread.currentThread());
  }
}
