package gmp.agent.diagnostics.inspect;

import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.Observer;
import java.util.List;

/**
 * Remembers the code that starts each G. Go's gopc, which on the JVM takes a walk of the stack. So
 * it is done only if an option asks for it, or for a while after somebody has looked at the JVM. At
 * other times there are only the engine's few samples.
 */
public final class CreationSites implements Observer {
  private static final CreationSites OBSERVER = new CreationSites();

  /** Unless an option asks for every site, a walk is made at most this often on average. */
  private static final long NANOS_A_WALK = 1_000_000;

  private static final long MOST_CREDIT_NANOS = 2000 * NANOS_A_WALK;
  private static final int FRAMES_KEPT = 3;

  private static volatile boolean always;
  private static volatile long until;
  private static boolean observing;

  /** The time that the walks so far have used up. Starters race for it, and may walk twice. */
  private static long spentUntil = -MOST_CREDIT_NANOS;

  private CreationSites() {}

  /** Notes every site from now on. */
  public static void noteAll() {
    always = true;
    noteFor(0);
  }

  /** Notes sites for at least so long. */
  public static synchronized void noteFor(long nanos) {
    until = Math.max(until, Installed.scheduler().deadlineAfter(nanos));
    if (!observing) {
      observing = true;
      Observers.set(Installed.scheduler(), OBSERVER, true);
    }
  }

  @Override
  public void starting(Fiber fiber) {
    try {
      if (fiber.startedAt == null && (always || mayWalk(Installed.scheduler().coarseNow()))) {
        Notes.of(fiber).creation = new Throwable();
      }
    } catch (OutOfMemoryError | StackOverflowError noRoom) {
      // The dump names the creating thread instead.
    }
  }

  private static boolean mayWalk(long now) {
    if (now > until || spentUntil > now) {
      return false;
    }
    spentUntil = Math.max(spentUntil, now - MOST_CREDIT_NANOS) + NANOS_A_WALK;
    return true;
  }

  /** The program's innermost frames as it started the fiber; none if they were not noted. */
  public static List<StackTraceElement> of(Fiber fiber) {
    StackTraceElement[] sample = fiber.startedAt;
    if (sample != null) {
      return siteIn(Stacks.withoutAgent(sample));
    }
    if (!(fiber.notes instanceof Notes notes)) {
      return List.of();
    }
    Throwable creation = notes.creation;
    if (creation != null) {
      notes.site = siteIn(Stacks.of(creation));
      notes.creation = null; // It keeps its frames' classes loaded.
    }
    return notes.site;
  }

  private static List<StackTraceElement> siteIn(List<StackTraceElement> frames) {
    List<StackTraceElement> site =
        frames.stream().filter(Stacks::isProgram).limit(FRAMES_KEPT).toList();
    return site.isEmpty() && !frames.isEmpty() ? List.of(frames.get(0)) : site;
  }
}
