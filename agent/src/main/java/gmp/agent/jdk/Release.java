package gmp.agent.jdk;

import org.jspecify.annotations.Nullable;

/** What differs between the releases of the JDK. */
public final class Release {
  /** This JDK's release, such as 25. */
  public static final int FEATURE = Runtime.version().feature();

  /** The newest release whose sources gmp's patches and look-ups have been compared with. */
  public static final int NEWEST_KNOWN = 27;

  /** Whether gmp knows all of this release's parkers. */
  public static final boolean IS_KNOWN = FEATURE <= NEWEST_KNOWN;

  /** Until 18, {@code sleep(long)}, {@code yield} and {@code wait(long)} have no Java body. */
  public static final boolean WAITS_ARE_NATIVE = FEATURE <= 18;

  /** Until 24, reflection calls a native method without a method handle, through this class. */
  public static final @Nullable String NATIVE_METHOD_ACCESSOR =
      FEATURE >= 25
          ? null
          : FEATURE >= 18
              ? "jdk/internal/reflect/DirectMethodHandleAccessor$NativeAccessor"
              : "jdk/internal/reflect/NativeMethodAccessorImpl";

  /** From 24, a virtual thread leaves its carrier while it holds or waits for a monitor. */
  public static final boolean UNMOUNTS_AT_MONITORS = FEATURE >= 24;

  /** From 24, a virtual thread parks in {@code Selector.select}. */
  public static final boolean POLLS_SELECTORS = FEATURE >= 24;

  /** In 24 alone, the method that times an {@code Object.wait} is static. */
  public static final boolean TIMES_WAITS_STATICALLY = FEATURE == 24;

  /** Until 23, a virtual thread briefly makes its carrier the current thread again. */
  public static final boolean SWITCHES_TO_CARRIER = FEATURE <= 23;

  /** Until 23, a thread inherits its creator's access control context. */
  public static final boolean HAS_ACCESS_CONTROL = FEATURE <= 23;

  /** From 25, the JVM can list a virtual thread's monitors. */
  public static final boolean HAS_SNAPSHOTS = FEATURE >= 25;

  /** From 25, a {@code ForkJoinPool} can fail to tell its delay scheduler of a shutdown. */
  public static final boolean MISSES_POOL_SHUTDOWNS = FEATURE >= 25 && IS_KNOWN;

  /** From 26, a virtual thread leaves its carrier while it waits for a class's initializer. */
  public static final boolean UNMOUNTS_AT_INITIALIZERS = FEATURE >= 26;

  /** From 26, the reports of a switch have other names, and are not for JVMTI alone. */
  static final boolean HAS_TRANSITIONS = FEATURE >= 26;

  /** The class that initializes the size of a scoped-value cache, before any cache is made. */
  static final String SCOPED_VALUE_CACHE =
      FEATURE >= 26 ? "java.lang.ScopedValue$Cache$Constants" : "java.lang.ScopedValue$Cache";

  /** From 27, the JVM walks an unmounted stack itself, and no state marks that. */
  public static final boolean JVM_WALKS_ALL_STACKS = FEATURE >= 27;

  /** From 27, a channel notes a blocked caller's {@code Thread}, rather than a number. */
  public static final boolean NOTES_BLOCKED_THREADS = FEATURE >= 27;

  /** Until 24, a {@code java.net.Socket} can be made for datagrams. */
  static final boolean HAS_DATAGRAM_SOCKETS = FEATURE <= 24;

  /** The native method behind a platform thread's sleep. */
  public static final String SLEEP_NATIVE = FEATURE == 21 ? "sleep0" : "sleepNanos0";

  /** Its callers. */
  public static final String SLEEP_CALLER = FEATURE == 21 ? "sleep" : "sleepNanos";

  private Release() {}
}
