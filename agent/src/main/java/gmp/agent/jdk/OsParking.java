package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/** Parks OS threads, past the hooks that {@code LockSupport} has been given. */
public final class OsParking {
  private OsParking() {}

  /** {@code Unsafe.park}: a relative time is nanoseconds, and zero means no limit. */
  @Hidden
  public static void park(boolean absolute, long time) {
    U.park(absolute, time);
  }

  /** {@code Unsafe.unpark}. */
  public static void unpark(@Nullable Object thread) {
    U.unpark(thread);
  }
}
