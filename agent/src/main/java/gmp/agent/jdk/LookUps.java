package gmp.agent.jdk;

import java.util.List;

/**
 * Initializes the classes of this package that the program may never cause to be used. A JDK that
 * lacks one of their members is then found out while another engine can still be chosen.
 */
public final class LookUps {
  private LookUps() {}

  /** Those that either engine needs. */
  public static void proveForAnyEngine() {
    Internals.initialize(List.of(ExitHooks.class, Locks.class, Reflection.class));
    Internals.initialize(List.of(Frames.class.getDeclaredClasses()));
    if (Release.MISSES_POOL_SHUTDOWNS) {
      Internals.initialize(List.of(DelaySchedulers.class));
    }
  }

  /** Those, and the continuations engine's own. */
  public static void proveForContinuations() {
    proveForAnyEngine();
    Internals.initialize(
        List.of(
            Sockets.class,
            SocketReads.class,
            ChannelIo.class,
            KernelThreads.class,
            PinnedEvents.class,
            VirtualTurns.class));
    // For AllocationCounter, which cannot be initialized until the management library is loaded.
    var unused = Internals.offset(Thread.class, "eetop");
    if (Release.HAS_SNAPSHOTS) {
      Internals.initialize(List.of(Snapshots.class));
    }
    if (Os.IS_LINUX) {
      Internals.initialize(List.of(Epoll.class));
    } else if (Os.IS_WINDOWS) {
      Internals.initialize(List.of(Processes.class));
    }
  }
}
