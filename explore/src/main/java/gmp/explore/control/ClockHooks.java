package gmp.explore.control;

import gmp.explore.jdk.Internals;
import java.lang.invoke.MethodHandle;

/** What rewritten code calls in place of the JVM's clocks. */
public final class ClockHooks {
  private static final Site READ = Site.of(Op.CLOCK, "clock");
  private static final long SECOND = 1_000_000_000;

  /** Programs take a {@code nanoTime} of 0 for one that was never set. */
  private static final long NANO_ORIGIN = 1000 * SECOND;

  private static final MethodHandle REAL_ADJUSTMENT =
      Internals.method(Internals.type("jdk.internal.misc.VM"), "getNanoTimeAdjustment", long.class);

  private ClockHooks() {}

  public static long nanoTime() {
    G g = G.self();
    return g == null ? System.nanoTime() : NANO_ORIGIN + read(g);
  }

  public static long currentTimeMillis() {
    G g = G.self();
    return g == null ? System.currentTimeMillis() : toMillis(read(g));
  }

  /** The nanoseconds since second {@code offset} of the epoch, or -1 if that is too far off. */
  public static long nanoTimeAdjustment(long offset) {
    G g = G.self();
    if (g == null) {
      return (long) Internals.call(REAL_ADJUSTMENT, offset);
    }
    long now = read(g);
    long seconds = Clock.START_SECONDS + now / SECOND - offset;
    return Math.abs(seconds) > 0xffff_ffffL ? -1 : seconds * SECOND + now % SECOND;
  }

  static long toMillis(long now) {
    return Clock.START_SECONDS * 1000 + now / 1_000_000;
  }

  private static long read(G g) {
    if (g.seals == 0 && !g.quiet) {
      g.schedule.step(g, READ, null, false);
    }
    return g.schedule.clock.now;
  }
}
