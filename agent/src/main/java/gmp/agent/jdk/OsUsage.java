package gmp.agent.jdk;

import gmp.agent.base.Log;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an OS thread has used, by the JVM's count. Each figure is -1 if it is not known, as in a
 * runtime image without the management module.
 */
public final class OsUsage {
  /** {@code sun.management.ThreadImpl}, past the hooks that answer for Gs. */
  public interface Natives {
    long getThreadTotalCpuTime0(long id);

    long getThreadUserCpuTime0(long id);

    long getThreadAllocatedMemory0(long id);
  }

  /** The id that stands for the calling OS thread. */
  public static final long CALLER = 0;

  /** Set before the scheduler starts. */
  @Stable private static @Nullable Natives jvm;

  private OsUsage() {}

  /** Loads only the native library: {@code ManagementFactory} is slow to start. */
  public static void enable(Instrumentation instrumentation) {
    Optional<Module> management = ModuleLayer.boot().findModule("java.management");
    if (management.isEmpty()) {
      return;
    }
    Set<Module> agent = Set.of(OsUsage.class.getModule());
    instrumentation.redefineModule(management.get(), agent, Map.of(), Map.of(), Set.of(), Map.of());
    try {
      jvm = link();
    } catch (UnsupportedJdk | LinkageError e) {
      Log.detail("the JVM's thread clocks cannot be read: " + e);
    }
  }

  private static Natives link() {
    BootLibraries.load("management");
    Natives natives = Accessor.bind(Natives.class, Internals.type("sun.management.ThreadImpl"));
    // A first call takes a lock that an M must not wait for.
    var unusedCpu = natives.getThreadTotalCpuTime0(CALLER);
    var unusedUser = natives.getThreadUserCpuTime0(CALLER);
    var unusedBytes = natives.getThreadAllocatedMemory0(CALLER);
    return natives;
  }

  /** Whether {@link #enable} has found the management module. */
  public static boolean isEnabled() {
    return jvm != null;
  }

  /** A system call. */
  public static long cpuNanos(long id) {
    Natives natives = jvm;
    return natives == null ? -1 : natives.getThreadTotalCpuTime0(id);
  }

  /** On Linux this reads a file, and takes ten times as long as {@link #cpuNanos}. */
  public static long userNanos(long id) {
    Natives natives = jvm;
    return natives == null ? -1 : natives.getThreadUserCpuTime0(id);
  }

  /** For the caller's own figure, {@link AllocationCounter} is quicker. */
  public static long allocatedBytes(long id) {
    Natives natives = jvm;
    return natives == null ? -1 : natives.getThreadAllocatedMemory0(id);
  }
}
