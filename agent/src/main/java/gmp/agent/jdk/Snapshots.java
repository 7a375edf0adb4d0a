package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code jdk.internal.vm.ThreadSnapshot}, the only source of a virtual thread's monitors. From JDK
 * 25.
 */
public final class Snapshots {
  /** {@code ThreadSnapshot}'s methods. */
  public interface Methods {
    @Nullable Object create(Thread thread);

    @Nullable Object of(Thread thread);

    StackTraceElement[] stackTrace(Object snapshot);
  }

  /** {@code ThreadSnapshot.ThreadLock}'s methods. */
  public interface Locks {
    int depth(Object lock);

    @Nullable Object lockObject(Object lock);
  }

  /** A monitor, and the index of the frame that entered it. */
  public record Held(Object monitor, int depth) {}

  private static final Class<?> TYPE = Internals.type("jdk.internal.vm.ThreadSnapshot");
  private static final Class<?> BLOCKER_TYPE =
      Internals.type("jdk.internal.vm.ThreadSnapshot$ThreadBlocker");

  public static final Methods CALL = Accessor.bind(Methods.class, TYPE);
  private static final Locks LOCKS =
      Accessor.bind(Locks.class, Internals.type("jdk.internal.vm.ThreadSnapshot$ThreadLock"));

  private static final long HELD = Internals.offset(TYPE, "locks");
  private static final long BLOCKER = Internals.offset(TYPE, "blocker");
  private static final long BLOCKER_OBJECT = Internals.offset(BLOCKER_TYPE, "obj");

  private Snapshots() {}

  /** The frames of what {@code create} has just returned, which may be nothing. */
  public static StackTraceElement[] rawFrames(@Nullable Object snapshot) {
    StackTraceElement[] frames = snapshot == null ? null : CALL.stackTrace(snapshot);
    return frames == null ? new StackTraceElement[0] : frames;
  }

  /** The object that the thread is parked on, waits on or is trying to lock. */
  public static @Nullable Object blocker(Object snapshot) {
    Object blocker = U.getReference(snapshot, BLOCKER);
    return blocker == null ? null : U.getReference(blocker, BLOCKER_OBJECT);
  }

  /** The monitors that the thread holds. */
  public static List<Held> monitors(Object snapshot) {
    List<Held> held = new ArrayList<>();
    if (U.getReference(snapshot, HELD) instanceof Object[] locks) {
      for (Object lock : locks) {
        Object monitor = LOCKS.lockObject(lock);
        if (monitor != null) {
          held.add(new Held(monitor, LOCKS.depth(lock)));
        }
      }
    }
    return held;
  }
}
