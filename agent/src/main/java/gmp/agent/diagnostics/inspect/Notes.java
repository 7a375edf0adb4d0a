package gmp.agent.diagnostics.inspect;

import gmp.runtime.Fiber;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the observers remember about one fiber. */
public final class Notes {
  /** The creator's stack, if it was wanted. Written before the G is first queued. */
  @Nullable Throwable creation;

  /** What {@link CreationSites} keeps of that stack once it has read it. */
  volatile List<StackTraceElement> site = List.of();

  /** The name that the trace last gave the thread. Belongs to whoever owns the G. */
  public @Nullable String tracedName;

  // The rest of what the trace knows. The G's owner and the sampler race, and at worst lose a
  // sample.
  public int tracedGeneration;
  public int tracedReason;
  public int tracedObject;
  public @Nullable Object tracedPlace;

  /** The incident that the G is in the middle of. Writers: the G's M, and sysmon. */
  public volatile @Nullable Object incident;

  /** When the G entered a system call with no P, or zero. Belongs to the G. */
  public long callBegan;

  private Notes() {}

  /** The fiber's notes, made if need be. If two threads race to make them, one note is lost. */
  public static Notes of(Fiber fiber) {
    if (fiber.notes instanceof Notes notes) {
      return notes;
    }
    Notes fresh = new Notes();
    fiber.notes = fresh;
    return fresh;
  }
}
