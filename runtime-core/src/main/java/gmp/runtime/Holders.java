package gmp.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the thread that another is waiting for. Only an engine can. */
public interface Holders {
  /**
   * The fiber that has a lock, or that is next to have it. It is called by a G that is about to
   * park, so it must be quick and must not block.
   */
  @Nullable Fiber holderOf(Object lock);

  /**
   * The fiber that keeps {@code waiter} from a monitor or a class. It is called on a thread that
   * does nothing else, and may be slow.
   *
   * @param heldBack fibers that wait in their groups' queues, among which it is worth looking
   */
  @Nullable Fiber obstacleOf(Fiber waiter, List<Fiber> heldBack);
}
