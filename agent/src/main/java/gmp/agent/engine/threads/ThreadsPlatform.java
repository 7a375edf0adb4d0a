package gmp.agent.engine.threads;

import gmp.agent.engine.JvmPlatform;
import gmp.agent.jdk.Pinning;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;
import gmp.runtime.OsThread;
import org.jspecify.annotations.Nullable;

/** The scheduler's platform where each of the program's threads is an M of its own. */
final class ThreadsPlatform extends JvmPlatform {
  /** Spares {@link #leave} a look-up in every program that never calls {@code Thread.stop}. */
  static boolean anyThreadStopped;

  @Override
  public OsThread newThread(String name, @Nullable M m, Runnable body) {
    return ServiceThread.create(name, m, body);
  }

  @Override
  @ForceInline
  public @Nullable M currentM() {
    Thread thread = Thread.currentThread();
    OsThreadFiber fiber = OsThreadFibers.of(thread);
    if (fiber != null) {
      return fiber.ownM();
    }
    return thread instanceof ServiceThread own ? own.m : null;
  }

  @Override
  @ForceInline
  public long currentThreadId() {
    return ThreadFields.id(Thread.currentThread());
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
    OsThreadFiber fiber = anyThreadStopped ? OsThreadFibers.of(Thread.currentThread()) : null;
    if (fiber != null) {
      fiber.throwIfStopped();
    }
  }

  /** Only a thread that is no G calls this. */
  @Override
  public void yieldCpu() {
    Thread.yield();
  }
}
