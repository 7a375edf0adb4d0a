package gmp.agent.bridge;

import gmp.agent.base.BootPackages;
import gmp.agent.bridge.api.Exports;
import gmp.agent.bytecode.buddy.PoolHooks;
import gmp.agent.bytecode.rewrite.CheckSite;
import gmp.agent.diagnostics.inspect.InitTrace;
import gmp.agent.engine.Checks;
import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.groups.Scopes;
import gmp.agent.engine.parks.ParkHooks;
import gmp.agent.engine.syscalls.NativeMethods;
import gmp.agent.jdk.internal.misc.Unsafe;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.G;
import gmp.runtime.M;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one class that rewritten code refers to. It ships as {@code java.lang.GmpBridge}, because
 * every class loader finds that package and every module reads it.
 */
public final class GmpBridge {
  private GmpBridge() {}

  /**
   * The preemption check. In compiled code it is nothing while its site is dormant, and then a load
   * and a branch unless some G is being asked to yield. Go's comparison with stackguard0.
   */
  @ForceInline
  @Hidden
  public static void check(int siteNumber) {
    CheckSite site = CheckSite.ALL[siteNumber];
    if (site == null || site.getTarget() != CheckSite.DORMANT) {
      long asked = Checks.asked;
      if (asked != 0 && (asked >>> Installed.platform().currentThreadId() & 1) != 0) {
        answer(site);
      }
    }
  }

  @DontInline
  @Hidden
  private static void answer(@Nullable CheckSite site) {
    M m = Installed.currentM();
    if (m != null) {
      if (site != null && !site.answered) {
        site.answered = true;
      }
      Installed.scheduler().check(m);
    }
  }

  /** Precedes a call of native code outside the JDK. */
  @Hidden
  public static void enterNative() {
    NativeMethods.enter();
  }

  /** As {@link #enterNative}, for code that keeps nothing on its OS thread. */
  @Hidden
  public static void enterStatelessNative() {
    NativeMethods.enterStateless();
  }

  /** Follows either, however the call ends. */
  @Hidden
  public static void exitNative() {
    NativeMethods.exit();
  }

  /**
   * Opens a method that {@code blocking} names.
   *
   * @return the G that is now in a system call, if any, for {@link #exitBlocking}
   */
  @Hidden
  public static @Nullable Object enterBlocking() {
    try {
      M m = Installed.currentM();
      G g = m == null ? null : m.runningG();
      if (m != null && g != null) {
        // Even a nested call needs room for its exit, or the G would stay in the system call.
        Installed.platform().reserveStack();
        Installed.scheduler().syscalls().enterDeclared(m);
      }
      return g;
    } catch (StackOverflowError tooDeep) {
      // The program did not ask for this stack, so it must not fail for want of it.
      return null;
    }
  }

  /** Closes such a method, however it ends. Its thread may have become a G only since it began. */
  @Hidden
  public static void exitBlocking(@Nullable Object entered) {
    try {
      M m = entered == null ? null : Installed.currentM();
      if (m != null && Objects.equals(entered, m.runningG())) {
        Installed.scheduler().syscalls().exitDeclared(m);
      }
    } catch (StackOverflowError tooDeep) {
      // The method's result stands, and the next check or switch ends the system call.
    }
  }

  /**
   * Opens a method that {@code group.NAME.methods} has named.
   *
   * @return what {@link #exitGroup} takes
   */
  @Hidden
  public static @Nullable Object enterGroup(String method) {
    return Scopes.enterMethod(method);
  }

  /** Closes such a method, however it ends. */
  @Hidden
  public static void exitGroup(@Nullable Object entered) {
    Scopes.exit(entered);
  }

  /** Opens a {@code main} method. True means that the method has now run, as G 1. */
  @Hidden
  public static boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args) {
    return MainLaunch.offer(owner, descriptor, receiver, args);
  }

  /** Opens a {@code run} method that may be a thread's, under the threads engine. */
  @Hidden
  public static void threadBegins() {
    M unused = Installed.currentM(); // That engine adopts a thread when first asked for its M.
  }

  /** Stands for {@code monitor.wait(millis)} where that is a native method. */
  @Hidden
  public static void timedWait(Object monitor, long millis) throws InterruptedException {
    Installed.engine().timedWait(monitor, millis);
  }

  /** Stands for {@code unsafe.park(absolute, time)}. */
  @Hidden
  public static void park(Unsafe unsafe, boolean absolute, long time) {
    ParkHooks.park(Objects.requireNonNull(unsafe), absolute, time);
  }

  /** Stands for {@code unsafe.unpark(thread)}. */
  @Hidden
  public static void unpark(Unsafe unsafe, @Nullable Object thread) {
    ParkHooks.unpark(Objects.requireNonNull(unsafe), thread);
  }

  /** The public API's way in: one of {@link Exports}' methods, or null if no engine is running. */
  public static @Nullable MethodHandle api(String name, MethodType type)
      throws ReflectiveOperationException {
    if (Installed.engineOrNull() == null) {
      return null;
    }
    BootPackages.define("gmp/agent/bridge/api/");
    return Exports.find(name, type);
  }

  /** Opens a class initializer, with {@code inittrace=on}. */
  public static void enterInitializer(String className) {
    InitTrace.enter(className);
  }

  /** Closes a class initializer, with {@code inittrace=on}. */
  public static void exitInitializer(String className) {
    InitTrace.exit(className);
  }

  /** Called by a thread pool's own code, with {@code widen}. */
  public static int poolHook(int hook, Object pool, int value) {
    return PoolHooks.call(hook, pool, value);
  }

  /** The caller's goroutine id, or zero if it is not a G. For tests and troubleshooting. */
  public static long goroutineId() {
    M m = Installed.currentM();
    G g = m == null ? null : m.runningG();
    return g == null ? 0 : g.id();
  }
}
