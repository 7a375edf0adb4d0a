package gmp.agent.bytecode.rewrite;

import gmp.agent.jdk.internal.vm.annotation.Stable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/**
 * Checks that wake and sleep together: those of one rank in the methods of one name in one class.
 * The JIT takes a call site's target for a constant, so it leaves out a dormant check, and it
 * discards just the code that holds the site when the target changes. No target is ever called.
 */
public final class CheckSite extends MutableCallSite {
  /** A loop's rank is the number of loops round it, up to this. A prologue's is zero. */
  public static final int DEEPEST_RANK = 2;

  /** The rank of a counted loop that calls: inlined, its body may be cheaper than a check. */
  public static final int LAST_RESORT = DEEPEST_RANK + 1;

  /** The number of the one site that serves every check, where options want checks everywhere. */
  static final int SHARED = 0;

  /** As many as {@code sipush} can name. */
  private static final int CAPACITY = 1 << 15;

  private static final int PROBES = 8;

  public static final MethodHandle DORMANT = marker("onSpinWait");
  private static final MethodHandle AWAKE = marker("dumpStack");

  /** By number. Written under the class's lock. A check whose site is missing is awake. */
  @SuppressWarnings("MutablePublicArray") // A getter would cost interpreted checks a call.
  @Stable
  public static final @Nullable CheckSite[] ALL = new CheckSite[CAPACITY];

  private static volatile int count;

  /** Whether every site is awake for good, and so none is made any more. */
  private static volatile boolean allAwake;

  private final int key;

  /** Set by a G that gives way here, and cleared by whoever puts idle sites to sleep. */
  public volatile boolean answered;

  private CheckSite(int key) {
    super(DORMANT);
    this.key = key;
  }

  /** The number of a method's site of one rank, which is made if need be. */
  public static synchronized int register(String internalClassName, String method, int rank) {
    int key = keyOf(internalClassName, method, rank);
    int number = numberOf(key);
    if (ALL[number] == null && !allAwake) {
      ALL[number] = new CheckSite(key);
      count = count + 1;
    }
    return number;
  }

  static synchronized int registerShared() {
    if (ALL[SHARED] == null && !allAwake) {
      ALL[SHARED] = new CheckSite(0);
    }
    return SHARED;
  }

  /** The site of one rank in a frame's method, if it has such checks. */
  public static synchronized @Nullable CheckSite of(StackTraceElement frame, int rank) {
    return ALL[
        numberOf(keyOf(frame.getClassName().replace('.', '/'), frame.getMethodName(), rank))];
  }

  /** Whether some method has a site of its own, which may be dormant. */
  public static boolean anyInMethods() {
    return count > 0 && !allAwake;
  }

  public static boolean isSharedDormant() {
    CheckSite shared = ALL[SHARED];
    return shared != null && shared.isDormant();
  }

  public static void wakeShared() {
    CheckSite shared = ALL[SHARED];
    if (shared != null) {
      shared.wake();
    }
  }

  /** Wakes every check for good, which needs neither a stack's sample nor any heap. */
  public static void wakeAll() {
    synchronized (CheckSite.class) {
      allAwake = true;
    }
    for (CheckSite site : ALL) {
      if (site != null && site.isDormant()) {
        site.wake();
      }
    }
  }

  public boolean isDormant() {
    return getTarget() == DORMANT;
  }

  /** Returns once the code without these checks is gone, which takes a poll by every thread. */
  public void wake() {
    setTarget(AWAKE);
  }

  public void sleep() {
    if (!allAwake) {
      setTarget(DORMANT);
    }
  }

  private static int keyOf(String internalClassName, String method, int rank) {
    return ((internalClassName.hashCode() * 0x01000193 ^ method.hashCode()) * 4 + rank)
        * 0x9E3779B1;
  }

  /** The key's place, or a free one. In a crowded table, strangers share a site. */
  private static int numberOf(int key) {
    int number = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      number = 1 + ((key >>> 8) + probe) % (CAPACITY - 1);
      CheckSite site = ALL[number];
      if (site == null || site.key == key) {
        break;
      }
    }
    return number;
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
