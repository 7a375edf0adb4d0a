package gmp.agent.advice;

import static gmp.agent.bytecode.buddy.PoolHooks.BETWEEN_TASKS;
import static gmp.agent.bytecode.buddy.PoolHooks.SIZE;
import static gmp.agent.bytecode.buddy.PoolHooks.STAYS;
import static gmp.agent.bytecode.buddy.PoolHooks.WORKER_BEGINS;
import static gmp.agent.bytecode.buddy.PoolHooks.WORKER_ENDS;

import gmp.agent.base.Log;
import gmp.agent.bridge.GmpBridge;
import java.util.Map;
import java.util.Objects;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.AsmVisitorWrapper.ForDeclaredMethods.MethodVisitorWrapper;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import org.jspecify.annotations.Nullable;

/** Puts the {@link gmp.agent.bytecode.buddy.PoolHooks} in the classes of each {@link PoolKind}. */
final class PoolRule implements Rule {
  private static final String JETTYS_WORKER = ".util.thread.QueuedThreadPool$Runner";

  private final Map<String, MethodVisitorWrapper> ofExecutor =
      Map.of(
          "runWorker", Advice.to(ExecutorsWorker.class),
          "addWorker", new SizeReads(Map.of("maximumPoolSize", SIZE)),
          "getTask", new SizeReads(Map.of("corePoolSize", SIZE, "maximumPoolSize", BETWEEN_TASKS)));

  private final Map<String, MethodVisitorWrapper> ofJetty =
      Map.of(
          "ensureThreads", new SizeReads(Map.of("_maxThreads", SIZE)),
          "runJob", Advice.to(JettysJob.class),
          "addCounts", Advice.to(JettysCounts.class),
          "evict", Advice.to(JettysEviction.class));

  private final Map<String, MethodVisitorWrapper> ofJettysWorker =
      Map.of("run", Advice.to(JettysWorker.class));

  private Map<String, MethodVisitorWrapper> changesOf(String className) {
    PoolKind kind = PoolKind.named(className);
    if (kind != null) {
      return kind == PoolKind.JETTY ? ofJetty : ofExecutor;
    }
    return className.endsWith(JETTYS_WORKER) ? ofJettysWorker : Map.of();
  }

  @Override
  public boolean covers(@Nullable ClassLoader loader, String className) {
    return !changesOf(className).isEmpty();
  }

  @Override
  public boolean mayChange(String className, String methodName) {
    return changesOf(className).containsKey(methodName);
  }

  @Override
  public ElementMatcher<? super MethodDescription> methods() {
    return method ->
        mayChange(method.getDeclaringType().asErasure().getName(), method.getInternalName());
  }

  @Override
  public MethodVisitorWrapper change() {
    return (type, method, code, context, types, writerFlags, readerFlags) ->
        Objects.requireNonNull(changesOf(type.getName()).get(method.getInternalName()))
            .wrap(type, method, code, context, types, writerFlags, readerFlags);
  }

  @Override
  public MethodVisitorWrapper rehearsed() {
    return Advice.to(ExecutorsWorker.class);
  }

  @Override
  public boolean changesLoadedClasses() {
    return true;
  }

  @Override
  public void failed(String className, Throwable why) {
    Log.warn("widen skips " + className + ", which cannot be changed: " + why);
  }

  /** With the heap full a worker may go unrecorded, but it must still work. */
  static final class ExecutorsWorker {
    private ExecutorsWorker() {}

    @Advice.OnMethodEnter(suppress = Throwable.class)
    static void enter(@Advice.This(optional = true) Object pool) {
      GmpBridge.poolHook(WORKER_BEGINS, pool, 0);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class, suppress = Throwable.class)
    static void exit(@Advice.This(optional = true) Object pool) {
      GmpBridge.poolHook(WORKER_ENDS, pool, 0);
    }
  }

  static final class JettysWorker {
    private JettysWorker() {}

    @Advice.OnMethodEnter(suppress = Throwable.class)
    static void enter(@Advice.FieldValue("this$0") Object pool) {
      GmpBridge.poolHook(WORKER_BEGINS, pool, 0);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class, suppress = Throwable.class)
    static void exit(@Advice.FieldValue("this$0") Object pool) {
      GmpBridge.poolHook(WORKER_ENDS, pool, 0);
    }
  }

  static final class JettysJob {
    private JettysJob() {}

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(@Advice.This Object pool) {
      GmpBridge.poolHook(BETWEEN_TASKS, pool, 0);
    }
  }

  /**
   * After a job, a worker counts itself idle, and if that fails it takes the pool for stopped. As
   * it then counts itself out, some releases assume that it had been counted idle after all.
   */
  static final class JettysCounts {
    private JettysCounts() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean refuses(
        @Advice.This Object pool,
        @Advice.Argument(0) int threads,
        @Advice.Argument(value = 1, readOnly = false) int idle) {
      boolean leaving = GmpBridge.poolHook(STAYS, pool, 1) == 0;
      if (leaving && threads == -1) {
        idle = 0;
      }
      return leaving && threads == 0 && idle == 1;
    }
  }

  /**
   * In later releases such a worker then asks whether to end, which by default one a minute may.
   */
  static final class JettysEviction {
    private JettysEviction() {}

    @Advice.OnMethodExit
    @SuppressWarnings("UnusedVariable") // Byte Buddy makes it the method's result.
    static void exit(@Advice.This Object pool, @Advice.Return(readOnly = false) boolean ends) {
      ends |= GmpBridge.poolHook(STAYS, pool, 1) == 0;
    }
  }
}
