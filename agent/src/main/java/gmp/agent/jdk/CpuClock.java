package gmp.agent.jdk;

import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads another OS thread's CPU time. It needs the management module, which is slow to load. */
public final class CpuClock {
  /** {@code sun.management.ThreadImpl}, past the hooks that answer for Gs. */
  public interface Natives {
    long getThreadTotalCpuTime0(long id);
  }

  private static volatile boolean enabled;

  private CpuClock() {}

  /** Loads what {@link #nanos} needs, if this runtime image has it. */
  public static void enable(Instrumentation instrumentation) {
    Optional<Module> management = ModuleLayer.boot().findModule("java.management");
    if (management.isPresent()) {
      Set<Module> agent = Set.of(CpuClock.class.getModule());
      instrumentation.redefineModule(
          management.get(), agent, Map.of(), Map.of(), Set.of(), Map.of());
      enabled =
          ManagementFactory.getThreadMXBean().isThreadCpuTimeSupported()
              && Bound.JVM.getThreadTotalCpuTime0(0) >= 0;
    }
  }

  /** The thread's CPU time, or -1 if that is not known. */
  public static long nanos(Thread osThread) {
    return enabled ? Bound.JVM.getThreadTotalCpuTime0(Internals.U.getLong(osThread, Bound.ID)) : -1;
  }

  private static final class Bound {
    static final Natives JVM =
        Accessor.bind(Natives.class, Internals.type("sun.management.ThreadImpl"));
    static final long ID = Internals.offset(Thread.class, "tid");
  }
}
