package gmp.agent.hooks;

import gmp.agent.Engine;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;

/** Called round the JDK's blocking native methods, on any thread. */
public final class SyscallHooks {
  private SyscallHooks() {}

  /** entersyscall. */
  @Hidden
  public static void enter() {
    Engine engine = Engine.installedOrNull();
    M m = engine == null ? null : engine.currentM();
    if (engine != null && m != null) {
      engine.scheduler().syscalls().enter(m);
    }
  }

  /** exitsyscall. */
  @Hidden
  public static void exit() {
    Engine engine = Engine.installedOrNull();
    M m = engine == null ? null : engine.currentM();
    if (engine != null && m != null) {
      engine.scheduler().syscalls().exit(m);
    }
  }
}
