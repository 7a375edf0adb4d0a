package gmp.agent.jdk;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/** Makes the JDK's {@code jdk.VirtualThreadPinned} event, for a park that gmp carries out. */
public final class PinnedEvents {
  /** {@code VirtualThread}, from JDK 24. The JVM has noted when and why the yield failed. */
  public interface Poster {
    void postPinnedEvent(String operation);
  }

  /** {@code VirtualThreadPinnedEvent}, until JDK 23. */
  public interface Maker {
    Object construct();
  }

  /** Its superclass. */
  public interface Events {
    void begin(Object event);

    void commit(Object event);
  }

  private static final Events EVENTS =
      Accessor.bind(Events.class, Internals.type("jdk.internal.event.Event"));

  private static final Object SOURCE =
      Release.UNMOUNTS_AT_MONITORS
          ? Accessor.bind(Poster.class, Internals.type("java.lang.VirtualThread"))
          : Accessor.bind(
              Maker.class, Internals.type("jdk.internal.event.VirtualThreadPinnedEvent"));

  private PinnedEvents() {}

  /** Called as a yield fails. What it returns, unless null, may be given to {@link #commit}. */
  public static @Nullable Object begin() {
    if (!(SOURCE instanceof Maker maker)) {
      return SOURCE;
    }
    try {
      Object event = maker.construct();
      EVENTS.begin(event);
      return event;
    } catch (OutOfMemoryError full) {
      return null;
    }
  }

  /** Called by the same thread after its wait. */
  @Hidden
  public static void commit(Object begun) {
    try {
      if (begun instanceof Poster poster) {
        poster.postPinnedEvent("LockSupport.park");
      } else {
        EVENTS.commit(begun);
      }
    } catch (OutOfMemoryError full) {
      // A park does not fail for want of memory.
    }
  }
}
