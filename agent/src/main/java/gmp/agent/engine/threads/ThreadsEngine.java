package gmp.agent.engine.threads;

import gmp.agent.engine.Engine;
import gmp.agent.engine.JvmPlatform;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.LookUps;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.Pinning;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engine that works without continuations: see the package's overview. */
public final class ThreadsEngine extends Engine {

  private final List<Class<?>> classes;

  /** The classes are this package's, which are initialized before any G can need one. */
  public ThreadsEngine(Options options, List<Class<?>> classes) {
    super(options);
    this.classes = classes;
  }

  @Override
  public String name() {
    return "threads";
  }

  @Override
  public List<Class<?>> prepare(Instrumentation instrumentation) {
    Internals.initialize(
        List.of(ThreadFields.class, OsParking.class, Pinning.class, StackReserve.class));
    LookUps.proveForAnyEngine();
    Internals.initialize(classes);
    return List.of();
  }

  /** The launcher's permit must be in its fiber before any other thread can give it one. */
  @Override
  protected JvmPlatform patched() {
    Thread launcher = Thread.currentThread();
    if (policy.convertsMain(launcher)) {
      OsThreadFibers.add(new OsThreadFiber(launcher, true));
    }
    return new ThreadsPlatform();
  }

  /** A fiber has the stack that it asked for, so its size is no reason to leave it alone. */
  boolean converts(Thread thread) {
    return policy.converts(thread, ThreadFields.task(thread), 0);
  }

  @Override
  protected boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    OsThreadFiber unused = OsThreadFiber.running();
    return false;
  }

  @Override
  public boolean adoptsThreads() {
    return true;
  }

  @Override
  @Hidden
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public void timedWait(Object monitor, long millis) throws InterruptedException {
    SyscallHooks.enterBlocking();
    try {
      monitor.wait(millis);
    } finally {
      SyscallHooks.exit();
    }
  }

  @Override
  @ForceInline
  public @Nullable ThreadFiber fiberOf(Thread thread) {
    return OsThreadFibers.of(thread);
  }

  @Override
  @ForceInline
  public @Nullable ThreadFiber currentFiber() {
    return OsThreadFiber.running();
  }

  @Override
  public boolean isHidden(Thread osThread) {
    return osThread instanceof ServiceThread;
  }
}
