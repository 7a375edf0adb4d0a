package gmp.agent.jdk;

import org.jspecify.annotations.Nullable;

/** What differs between the releases of the JDK. */
public final class Release {
  /** This JDK's release, such as 25. */
  public static final int FEATURE = Runtime.version().feature();

  /** Whether gmp knows all of this release's parkers, and its {@code ThreadMXBean}. */
  public static final boolean IS_KNOWN = FEATURE <= 25;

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

  /** In 25, a {@code ForkJoinPool} can fail to tell its delay scheduler of a shutdown. */
  public static final boolean MISSES_POOL_SHUTDOWNS = FEATURE == 25;

  /** Until 24, a {@code java.net.Socket} can be made for datagrams. */
  static final boolean HAS_DATAGRAM_SOCKETS = FEATURE <= 24;

  /** The native method behind a platform thread's sleep. */
  public static final String SLEEP_NATIVE = FEATURE == 21 ? "sleep0" : "sleepNanos0";

  /** Its callers. */
  public static final String SLEEP_CALLER = FEATURE == 21 ? "sleep" : "sleepNanos";

  private Release() {}
}
