package gmp.agent.jdk;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a socket or channel notes the thread that is blocked in it, so that closing can end the wait.
 * Until JDK 26 the note is a number, and from 27 it is a {@code Thread}.
 */
public final class BlockedThreads {
  /** {@code sun.nio.ch.NativeThread}. */
  public interface Numbers {
    long current();
  }

  /** {@code sun.nio.ch.Poller}, until JDK 26. Any call starts the JDK's poller threads. */
  public interface Pollers {
    void stopPoll(int fd, int event);
  }

  /** {@code sun.nio.ch.NativeThread}, from JDK 27. */
  public interface Notes {
    Thread threadToSignal();
  }

  /** {@code Thread}, from JDK 27. */
  public interface Caches {
    long nativeThreadID(Thread thread);

    void setNativeThreadID(Thread thread, long number);
  }

  private static final Class<?> TYPE = Internals.type("sun.nio.ch.NativeThread");

  private static final @Nullable Numbers NUMBERS =
      !Release.NOTES_BLOCKED_THREADS
          ? Accessor.bind(Numbers.class, TYPE)
          : Os.IS_WINDOWS
              ? null
              : Accessor.bind(Numbers.class, TYPE, Map.of("current", "current0"));

  private static final @Nullable Pollers POLLERS =
      Release.NOTES_BLOCKED_THREADS
          ? null
          : Accessor.bind(Pollers.class, Internals.type("sun.nio.ch.Poller"));

  private static final @Nullable Notes NOTES =
      Release.NOTES_BLOCKED_THREADS ? Accessor.bind(Notes.class, TYPE) : null;

  private static final @Nullable Caches CACHES =
      Release.NOTES_BLOCKED_THREADS ? Accessor.bind(Caches.class, Thread.class) : null;

  /** The number for a thread that closing must unpark rather than signal. Until JDK 26. */
  public static final long PARKED =
      Release.NOTES_BLOCKED_THREADS ? 0 : Internals.longConstant(TYPE, "VIRTUAL_THREAD_ID");

  private BlockedThreads() {}

  /** The JDK's own number for the caller. */
  public static long callersNumber() {
    return Objects.requireNonNull(NUMBERS).current();
  }

  /** Ends a wait in the JDK's pollers. Until JDK 26. */
  public static void stopPoll(int fd, int event) {
    Objects.requireNonNull(POLLERS).stopPoll(fd, event);
  }

  /** The JDK's own note of the caller. From JDK 27. */
  public static @Nullable Thread callersNote() {
    return Objects.requireNonNull(NOTES).threadToSignal();
  }

  /**
   * A note of the calling OS thread. From JDK 27, which looks up a {@code Thread}'s OS thread once
   * and for all, and so must never do that for a thread that can move.
   */
  public static Thread osThreadsNote() {
    Thread osThread = Threads.CALL.currentCarrierThread();
    Caches caches = Objects.requireNonNull(CACHES);
    if (caches.nativeThreadID(osThread) == 0) {
      caches.setNativeThreadID(osThread, callersNumber());
    }
    return osThread;
  }
}
