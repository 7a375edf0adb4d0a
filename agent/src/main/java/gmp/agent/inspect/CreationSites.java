package gmp.agent.inspect;

import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.Observer;
import org.jspecify.annotations.Nullable;

/** Remembers the code that starts each G. Go's gopc, which on the JVM takes a walk of the stack. */
public final class CreationSites implements Observer {
  @Override
  public void created(G g, @Nullable G creator) {
    Fiber fiber = g.fiber();
    try {
      if (fiber != null) {
        Notes.of(fiber).creation = new Throwable();
      }
    } catch (OutOfMemoryError | StackOverflowError noRoom) {
      // The dump names the creating thread instead.
    }
  }

  /** The frame that started the fiber, if it was noted. */
  static @Nullable StackTraceElement of(Fiber fiber) {
    Throwable creation = fiber.notes instanceof Notes notes ? notes.creation : null;
    return creation == null ? null : Stacks.responsible(Stacks.of(creation));
  }
}
