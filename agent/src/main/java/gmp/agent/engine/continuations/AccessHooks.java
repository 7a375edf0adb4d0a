package gmp.agent.engine.continuations;

import gmp.agent.jdk.Threads;
import org.jspecify.annotations.Nullable;

/** Hooks for access control, until JDK 23. */
public final class AccessHooks {
  private AccessHooks() {}

  /**
   * The caller's inherited permissions and {@code Subject}, which programs use even with no
   * security manager. The JVM would give the carrier's.
   */
  public static @Nullable Object inherited() {
    return Threads.inheritedContext(Thread.currentThread());
  }

  /** A security manager has been asked about the converted thread, and must not see its shadow. */
  @SuppressWarnings("removal")
  public static void checkAccess(Thread virtual) {
    if (!(ContinuationFiber.of(virtual) instanceof ConvertedThread)) {
      virtual.checkAccess();
    }
  }
}
