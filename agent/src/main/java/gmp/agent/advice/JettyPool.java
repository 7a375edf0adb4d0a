package gmp.agent.advice;

import java.lang.invoke.MethodHandle;
import java.util.concurrent.RejectedExecutionException;

/** Jetty's {@code QueuedThreadPool}, from 9.4 on. */
final class JettyPool extends Pool {
  private final MethodHandle size = method("getThreads", int.class);
  private final MethodHandle idle = method("getIdleThreads", int.class);
  private final MethodHandle backlog = method("getQueueSize", int.class);
  private final MethodHandle minimum = field("_minThreads", int.class);
  private final MethodHandle maximum = field("_maxThreads", int.class);
  private final MethodHandle fillUp = method("ensureThreads", void.class);
  private final MethodHandle executeNothing =
      method("execute", void.class, Runnable.class).bindTo((Runnable) () -> {});

  JettyPool(Object pool) throws ReflectiveOperationException {
    super(pool);
    // Without the hooks in these, the pool would grow and never shrink.
    var unusedCounts = method("addCounts", boolean.class, int.class, int.class);
    var unusedJobs = method("runJob", void.class, Runnable.class);
  }

  @Override
  int size() {
    return (int) call(size);
  }

  @Override
  int ownSize() {
    return (int) call(maximum);
  }

  @Override
  int coreSize() {
    return (int) call(minimum);
  }

  @Override
  int idle() {
    return (int) call(idle);
  }

  @Override
  int backlog() {
    return (int) call(backlog);
  }

  @Override
  void addWorkers(int count) {
    call(fillUp);
  }

  /** An interrupt could reach a worker that has just taken a job, so each is given an empty one. */
  @Override
  void rouse(int count) {
    try {
      for (int left = Math.min(count, idle()); left > 0; left--) {
        call(executeNothing);
      }
    } catch (RejectedExecutionException stoppedOrFull) {
      // Either way, no worker stays idle.
    }
  }
}
