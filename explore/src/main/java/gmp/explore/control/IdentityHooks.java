package gmp.explore.control;

import gmp.explore.jdk.ObjectHeaders;
import org.jspecify.annotations.Nullable;

/** Identity hashes and random numbers that are the same when a schedule is run again. */
public final class IdentityHooks {
  private IdentityHooks() {}

  /** {@code System.identityHashCode}, and {@code Object.hashCode}. */
  public static int hash(@Nullable Object object) {
    G g = G.self();
    if (g != null && object != null && ObjectHeaders.lacksHash(object)) {
      assign(g, object, g.quiet);
    }
    return System.identityHashCode(object);
  }

  /** The same for the explorer's own use, which must not change the program's next hash. */
  static int quietHash(G g, Object object) {
    if (ObjectHeaders.lacksHash(object)) {
      assign(g, object, true);
    }
    return System.identityHashCode(object);
  }

  /**
   * An object that outlives a schedule gets its hash only once. Counting from each step keeps that
   * from shifting all the later hashes.
   */
  private static void assign(G g, Object object, boolean quiet) {
    if (object instanceof Class<?> type) {
      ObjectHeaders.setHash(object, Mixer.mix(type.getName().hashCode()));
    } else if (g.seals == 0) {
      if (g.hashStep != g.steps) {
        g.hashStep = g.steps;
        g.hashes = 0;
        g.quietHashes = 0;
      }
      long place = Mixer.mix(((long) g.schedule.rules.seed() << 32) + g.id) + (g.steps << 24);
      ObjectHeaders.setHash(object, Mixer.mix(place + (quiet ? --g.quietHashes : g.hashes++)));
    }
  }

  /** What makes one {@code new Random()} differ from the next. */
  public static long seed() {
    G g = G.unsealed();
    return g == null ? Mixer.mix(System.nanoTime()) : g.schedule.jdk.random().nextLong();
  }

  /** Fills {@code bytes} in place of a {@code SecureRandom}, if the caller is a G. */
  public static boolean fill(byte[] bytes) {
    G g = G.unsealed();
    for (int i = 0; g != null && i < bytes.length; i++) {
      bytes[i] = (byte) g.schedule.jdk.random().nextLong();
    }
    return g != null;
  }
}
