package gmp.agent.diagnostics.trace;

import gmp.agent.diagnostics.inspect.Notes;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.WaitReason;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Visits Gs at random, and reads the stack of each that is in a wait whose place is not known. So a
 * wait is the likelier to be sampled the longer it lasts, and is sampled only once.
 */
final class WaiterSampler {
  /** The most stacks that one round reads, so that the next look at the Ms is not late. */
  static final int MOST_READS = 32;

  private static final int MOST_VISITS = 256;

  /** A list of the Gs serves for this long for each G in it, which keeps listing them cheap. */
  private static final long LIST_NANOS_A_G = 20_000;

  /** A prime beyond most lists' lengths, so that steps of this size miss nobody. */
  private static final int STRIDE = 1_000_003;

  private final Causes causes;
  private final Sites sites;
  private final SplittableRandom random = new SplittableRandom();
  private List<Fiber> fibers = List.of();
  private long listedAt;

  WaiterSampler(Causes causes, Sites sites) {
    this.causes = causes;
    this.sites = sites;
  }

  void readStacks() {
    if (!sites.allowance.affords(0)) {
      return;
    }
    long now = Installed.scheduler().now();
    if (now - listedAt >= fibers.size() * LIST_NANOS_A_G) {
      fibers = Installed.scheduler().fibers();
      listedAt = now;
    }
    int size = fibers.size();
    int at = random.nextInt(size + 1);
    for (int visits = 0, reads = 0; visits < Math.min(size, MOST_VISITS) && reads < MOST_READS; ) {
      at = (at + STRIDE) % size;
      reads += visit(fibers.get(at)) ? 1 : 0;
      visits++;
    }
  }

  /** Says whether it read a stack. */
  private boolean visit(Fiber fiber) {
    G g = fiber.g();
    WaitReason wait = g == null ? null : g.waitReason();
    if (g == null
        || wait == null
        || !(fiber.notes instanceof Notes notes)
        || (notes.tracedPlace instanceof Definitions.Entry place && !place.forgotten)) {
      return false;
    }
    long id = g.id();
    long since = g.waitSince();
    int reason = notes.tracedReason;
    int key = notes.tracedObject;
    Object object = causes.objectOf(fiber, wait);
    List<StackTraceElement> frames = sites.read(fiber, Sites.kindOf(reason, key));
    // The stack counts only if the wait outlasted the reading.
    if (!frames.isEmpty()
        && g.waitReason() == wait
        && g.waitSince() == since
        && fiber.g() != null
        && notes.tracedReason == reason
        && notes.tracedObject == key
        && Causes.keyOf(object) == key) {
      notes.tracedPlace = sites.waitedAt(id, fiber, reason, key, object, frames);
    }
    return !frames.isEmpty();
  }
}
