package gmp.agent.engine;

import gmp.agent.jdk.Release;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** Which engine each JDK gets. */
public final class EngineSupport {
  public static final String CONTINUATIONS = "continuations";
  public static final String THREADS = "threads";

  public static final int FIRST_WITH_CONTINUATIONS = 21;
  public static final int LAST_WITH_CONTINUATIONS = Release.NEWEST_KNOWN;

  /** A JDK's feature version plus this is the major version of its class files. */
  private static final int CLASS_VERSION_OFFSET = 44;

  private EngineSupport() {}

  /** The engine that {@code engine=auto} tries first on this JDK, or null if there is none. */
  public static @Nullable String preferred() {
    return preferredOn(Runtime.version().feature());
  }

  static @Nullable String preferredOn(int jdk) {
    if (!canReadClassesOf(jdk)) {
      return null;
    }
    return jdk >= FIRST_WITH_CONTINUATIONS && jdk <= LAST_WITH_CONTINUATIONS
        ? CONTINUATIONS
        : THREADS;
  }

  /** Asks ASM, with the header of a class that has no constants. */
  private static boolean canReadClassesOf(int jdk) {
    int major = jdk + CLASS_VERSION_OFFSET;
    byte[] header = {0, 0, 0, 0, 0, 0, (byte) (major >> 8), (byte) major, 0, 1};
    try {
      return new ClassReader(header).getItemCount() == 1;
    } catch (IllegalArgumentException tooNew) {
      return false;
    }
  }
}
