package gmp.agent.diagnostics.sight;

import gmp.agent.jdk.ThreadFields;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/** The executor behind a worker: the JDK's, or a copy with the same fields, as Tomcat has. */
public final class Pool {
  /** Stands for a figure that the executor does not give. */
  public static final int UNKNOWN = -1;

  private Pool() {}

  /** The executor that a thread works for, if that can be told. */
  public static @Nullable Object of(Thread thread) {
    if (thread instanceof ForkJoinWorkerThread) {
      return Fields.read(thread, "pool");
    }
    Object task = Census.isVirtual(thread) ? null : ThreadFields.task(thread);
    if (isA(task, "TaskThread$WrappingRunnable")) {
      task = Fields.read(task, "wrappedRunnable");
    }
    return isA(task, "ThreadPoolExecutor$Worker") ? Fields.read(task, "this$0") : null;
  }

  /** The most workers that it will have. */
  public static int limit(@Nullable Object executor) {
    if (executor instanceof ForkJoinPool pool) {
      return pool.getParallelism();
    }
    String field = isScheduled(executor) ? "corePoolSize" : "maximumPoolSize";
    return Fields.read(executor, field) instanceof Integer most ? most : UNKNOWN;
  }

  /** The tasks that wait for a worker. A scheduled pool's are not all due, so it has no figure. */
  public static long queued(@Nullable Object executor) {
    if (executor instanceof ForkJoinPool pool) {
      return pool.getQueuedSubmissionCount() + pool.getQueuedTaskCount();
    }
    Object queue = Fields.read(executor, "workQueue");
    Object count = Fields.read(queue, isA(queue, ".PriorityBlockingQueue") ? "size" : "count");
    return count instanceof Number number ? number.longValue() : UNKNOWN;
  }

  private static boolean isScheduled(@Nullable Object executor) {
    return isA(Fields.read(executor, "workQueue"), "$DelayedWorkQueue");
  }

  private static boolean isA(@Nullable Object object, String endOfClassName) {
    return object != null && object.getClass().getName().endsWith(endOfClassName);
  }
}
