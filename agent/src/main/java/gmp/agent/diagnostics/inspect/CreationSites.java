package gmp.agent.diagnostics.inspect;

import gmp.runtime.Fiber;
import gmp.runtime.Observer;
import org.jspecify.annotations.Nullable;

/** Remembers the code that starts each G. Go's gopc, which on the JVM takes a walk of the stack. */
public final class CreationSites implements Observer {
  @Override
  public void starting(Fiber fiber) {
    try {
      Notes.of(fiber).creation = new Throwable();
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
