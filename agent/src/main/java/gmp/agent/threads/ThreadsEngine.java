package gmp.agent.threads;

import gmp.agent.Engine;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.LookUps;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.Pinning;
import gmp.agent.jdk.StackReserve;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.options.Options;
import gmp.agent.patch.PatchTable;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The engine that works without continuations: see the package's overview. */
public final class ThreadsEngine extends Engine {
  /** Spares {@link #leave} a look-up in every program that never calls {@code Thread.stop}. */
  static boolean anyThreadStopped;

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
  protected List<Class<?>> prepare(PatchTable table, Instrumentation instrumentation) {
    // LockSupport is loaded now so that its rows are proven before the engine starts.
    Internals.initialize(
        List.of(
            ThreadFields.class,
            OsParking.class,
            Pinning.class,
            StackReserve.class,
            LockSupport.class));
    LookUps.proveForAnyEngine();
    Internals.initialize(classes);
    ThreadPatches.addTo(table);
    BlockingPatches.addTo(table);
    return List.of();
  }

  /** The launcher's permit must be in its fiber before any other thread can give it one. */
  @Override
  protected void patched() {
    Thread launcher = Thread.currentThread();
    if (policy.convertsMain(launcher)) {
      Tenants.add(new Tenant(launcher, true));
    }
  }

  /** A tenant has the stack that it asked for, so its size is no reason to leave it alone. */
  boolean converts(Thread thread) {
    return policy.converts(thread, ThreadFields.task(thread), 0);
  }

  @Override
  protected boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    Tenant unused = Tenant.running();
    return false;
  }

  @Override
  protected boolean adoptsThreads() {
    return true;
  }

  @Override
  @Hidden
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public void timedWait(Object monitor, long millis) throws InterruptedException {
    BlockingHooks.enterBlocking();
    try {
      monitor.wait(millis);
    } finally {
      BlockingHooks.exit();
    }
  }

  @Override
  public OsThread newThread(String name, @Nullable M m, Runnable body) {
    return ServiceThread.create(name, m, body);
  }

  @Override
  @ForceInline
  public @Nullable M currentM() {
    Thread thread = Thread.currentThread();
    Tenant tenant = Tenants.of(thread);
    if (tenant != null) {
      return tenant.ownM();
    }
    return thread instanceof ServiceThread own ? own.m : null;
  }

  /** A virtual thread that left its carrier at one of the scheduler's monitors could stall it. */
  @Override
  public void enter() {
    Pinning.pin();
  }

  @Override
  @Hidden
  public void leave() {
    Pinning.unpin();
    Tenant tenant = anyThreadStopped ? Tenants.of(Thread.currentThread()) : null;
    if (tenant != null) {
      tenant.throwIfStopped();
    }
  }

  /** Only a thread that is no G calls this. */
  @Override
  public void yieldCpu() {
    Thread.yield();
  }
}
