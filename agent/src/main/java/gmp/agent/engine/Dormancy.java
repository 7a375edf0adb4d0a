package gmp.agent.engine;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;

/**
 * Keeps the checks out of compiled code until one is needed. The JIT takes a call site's target for
 * a constant, and discards the code that did so when it changes. No target is ever called.
 */
public final class Dormancy {
  private static final MethodHandle DORMANT = marker("onSpinWait");
  private static final MethodHandle OVER = marker("dumpStack");
  private static final MutableCallSite RETIRED = new MutableCallSite(OVER);

  /**
   * A constant to the JIT, which {@link #end} replaces all the same. Later code is then not listed
   * under any site: before JDK 25, each addition searches that whole list.
   */
  @Stable private static MutableCallSite site = new MutableCallSite(DORMANT);

  private Dormancy() {}

  /** Folds to a constant. */
  @ForceInline
  public static boolean isOver() {
    MutableCallSite present = site;
    return present == RETIRED || present.getTarget() != DORMANT;
  }

  /** Returns once all code without checks is gone, which takes a safepoint poll by each thread. */
  public static void end() {
    MutableCallSite watched = site;
    site = RETIRED;
    watched.setTarget(OVER);
  }

  /** Any two methods of one type would do. */
  private static MethodHandle marker(String name) {
    try {
      return MethodHandles.lookup()
          .findStatic(Thread.class, name, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
