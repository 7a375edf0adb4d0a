package gmp.agent.threads;

import gmp.agent.Engine;
import gmp.agent.hooks.Census;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.Hidden;

/** Hooks for a thread's start, interruption and end. */
public final class LifeHooks {
  private LifeHooks() {}

  /** Instead of {@code Thread.start0}. The new thread can be unparked before it has run. */
  @Hidden
  public static void start(Thread thread) {
    if (!(Engine.installedOrNull() instanceof ThreadsEngine engine && engine.converts(thread))) {
      ThreadFields.CALL.start0(thread);
      return;
    }
    engine.reserveStack();
    Tenant tenant = new Tenant(thread, false);
    engine.scheduler().spawner().noteCreator(tenant);
    Tenants.add(tenant);
    Census.threadStarted();
    boolean started = false;
    try {
      engine.scheduler().spawner().expect(tenant, tenant, false);
      ThreadFields.CALL.start0(thread);
      started = true;
    } finally {
      if (!started) {
        Tenants.remove(tenant);
        Census.threadEnded();
        if (tenant.g() != null) {
          engine.scheduler().spawner().dismiss(tenant);
        }
      }
    }
  }

  /** Opens a {@code run} method that may be a thread's. Returns once the caller has a P. */
  @Hidden
  public static void begin() {
    Engine engine = Engine.installedOrNull();
    if (engine != null) {
      engine.threadBegins();
    }
  }

  /** At the end of {@code Thread.exit}. */
  public static void end() {
    Tenant tenant = Tenants.of(Thread.currentThread());
    if (tenant != null) {
      if (!tenant.isMain) {
        ThreadFields.markExited(tenant.thread());
        Census.threadEnded();
      }
      tenant.leave();
    }
  }

  /** At the end of {@code Thread.interrupt}. The JVM's own interrupt leaves a permit too. */
  public static void interrupted(Thread thread) {
    Tenant tenant = Tenants.of(thread);
    if (tenant != null && Engine.installedOrNull() != null) {
      Tenant.scheduler().waits().givePermit(tenant);
      Tenant.scheduler().waits().wake(tenant);
    }
  }
}
