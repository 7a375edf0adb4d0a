package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.util.concurrent.ForkJoinPool;

/** The thread that keeps a {@code ForkJoinPool}'s delayed tasks, from JDK 25. */
public final class DelaySchedulers {
  /** {@code java.util.concurrent.DelayScheduler}. */
  public interface Methods {
    int signal(Object scheduler);
  }

  private static final long SCHEDULER = Internals.offset(ForkJoinPool.class, "delayScheduler");
  private static final Methods CALL =
      Accessor.bind(Methods.class, Internals.type("java.util.concurrent.DelayScheduler"));

  private DelaySchedulers() {}

  /** Makes the pool's scheduler, if it has one, look at the pool's state again. */
  public static void signal(Object pool) {
    Object scheduler = U.getReferenceVolatile(pool, SCHEDULER);
    if (scheduler != null) {
      var unused = CALL.signal(scheduler);
    }
  }
}
