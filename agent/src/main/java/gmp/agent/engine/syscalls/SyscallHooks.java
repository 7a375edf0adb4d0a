package gmp.agent.engine.syscalls;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;

/** Called round the JDK's blocking native methods, on any thread. */
public final class SyscallHooks {
  private SyscallHooks() {}

  /** entersyscall, for a call that seldom blocks: the P stays unless sysmon finds the call slow. */
  @Hidden
  public static void enter() {
    M m = Installed.currentM();
    if (m != null) {
      Installed.scheduler().syscalls().enter(m);
    }
  }

  /** entersyscallblock, for a call that usually does: the P is handed off at once. */
  @Hidden
  public static void enterBlocking() {
    M m = Installed.currentM();
    if (m != null) {
      Installed.scheduler().syscalls().enterBlocking(m);
    }
  }

  /** exitsyscall: returns once the caller has a P again. */
  @Hidden
  public static void exit() {
    M m = Installed.currentM();
    if (m != null) {
      Installed.scheduler().syscalls().exit(m);
    }
  }
}
