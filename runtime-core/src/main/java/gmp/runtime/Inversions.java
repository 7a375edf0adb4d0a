package gmp.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Lets a G run, whatever its group, while it holds what a G of another group waits for. Its own
 * group still pays for the time.
 *
 * <p>The loan is a pair of pointers, {@link Fiber#obstacle} and {@link Fiber#obstructs}, and ends
 * when either changes. A lock changes hands without a word to the scheduler, so blocked fibers are
 * listed, and a thread named {@code gmp-groups} keeps asking who is in their way.
 */
public final class Inversions {
  private static final long QUICK_GAP = Sysmon.MILLISECOND / 2;
  private static final long SLOW_GAP = 10 * Sysmon.MILLISECOND;

  /** A search is followed by a rest that is this many times as long, up to a limit. */
  private static final int REST_IF_HELPING = 4;

  private static final int REST_OTHERWISE = 20;

  private static final long LONGEST_REST = 250 * Sysmon.MILLISECOND;
  private static final int MOST_SUSPECTS = 1024;

  private final GroupQueues queues;
  private final Platform platform;
  private final Clock clock;
  private final SysmonPace pace;
  private final Dispatcher dispatcher;

  /** A stack of the fibers that may be blocked, linked through them. */
  private final AtomicReference<@Nullable Fiber> listed = new AtomicReference<>();

  private volatile @Nullable Holders holders;
  private volatile @Nullable OsThread thread;

  /** Whether a G that is not idle has blocked since the last search. */
  private volatile boolean news;

  private volatile boolean helping;

  /** When the last search's rest ends; never while one is under way. */
  private volatile long restsUntil;

  Inversions(
      GroupQueues queues, Platform platform, Clock clock, SysmonPace pace, Dispatcher dispatcher) {
    this.queues = queues;
    this.platform = platform;
    this.clock = clock;
    this.pace = pace;
    this.dispatcher = dispatcher;
  }

  /** Starts the search for holders. Call it once. */
  public void findWith(Holders finder) {
    Runnable life =
        new Runnable() {
          @Override
          public void run() {
            serve(finder);
          }
        };
    OsThread made = platform.newThread("gmp-groups", null, life);
    thread = made;
    made.launch();
    holders = finder;
  }

  /** The calling fiber is about to park for {@code lock}. */
  public void parksFor(Fiber waiter, Object lock) {
    Holders finder = holders;
    if (finder == null) {
      return;
    }
    platform.reserveStack();
    waiter.awaitedLock = lock;
    blocks(waiter);
    lend(waiter, finder.holderOf(lock));
  }

  /** The fiber has begun to wait for a lock or a monitor. */
  void blocks(Fiber waiter) {
    waiter.contends = true;
    list(waiter);
  }

  /** For sysmon: the fiber is on its M, and has stopped using the CPU. */
  void stalls(Fiber waiter) {
    if (!waiter.stalled) {
      waiter.stalled = true;
      list(waiter);
    }
  }

  /** For sysmon: it has used the CPU. */
  void runs(Fiber fiber) {
    if (fiber.stalled) {
      fiber.stalled = false;
      fiber.obstacle = null;
    }
  }

  /** The fiber begins a turn, so it waits for nothing. */
  static void resumes(Fiber fiber) {
    if (fiber.contends || fiber.stalled) {
      fiber.contends = false;
      fiber.stalled = false;
      fiber.awaitedLock = null;
      fiber.obstacle = null;
    }
  }

  /** A G that is in another's way has unparked {@code woken}, and so has probably let go. */
  void letGo(Fiber holder, Fiber woken) {
    Fiber waiter = holder.obstructs;
    Object lock = waiter == null ? null : waiter.awaitedLock;
    if (waiter != null && lock != null && lock == woken.awaitedLock) {
      lend(waiter, woken);
    }
  }

  private void list(Fiber waiter) {
    if (holders == null) {
      return;
    }
    if (!news && !queues.payer(waiter).idle) {
      news = true;
    }
    relist(waiter);
  }

  private void relist(Fiber waiter) {
    if (waiter.claimListing()) {
      Fiber top;
      do {
        top = listed.get();
        waiter.nextListed = top;
      } while (!listed.compareAndSet(top, waiter));
    }
  }

  /** Whether a search should come soon. */
  boolean isHelping() {
    return helping || (news && queues.anyQueued());
  }

  /** For sysmon. */
  void rouseIfDue(long now) {
    OsThread searcher = thread;
    long rested = now - restsUntil;
    if (searcher != null
        && (listed.get() != null || helping || news)
        && rested >= (isHelping() ? 0 : queues.anyQueued() ? SLOW_GAP : LONGEST_REST)) {
      restsUntil = Scheduler.NEVER;
      searcher.wake();
    }
  }

  private void serve(Holders finder) {
    for (OsThread self = thread; self != null; ) {
      self.parkFor(Scheduler.NEVER);
      long began = clock.now();
      search(finder);
      long now = clock.now();
      long rest = (helping ? REST_IF_HELPING : REST_OTHERWISE) * (now - began);
      restsUntil = now + Math.min(QUICK_GAP + rest, LONGEST_REST);
    }
  }

  private void search(Holders finder) {
    news = false;
    boolean helped = false;
    List<Fiber> heldBack = null;
    Fiber next = listed.getAndSet(null);
    for (Fiber waiter = next; waiter != null; waiter = next) {
      next = waiter.nextListed;
      waiter.nextListed = null;
      // First, so that a fiber which blocks from now on lists itself.
      waiter.dropListing();
      if (waiter.g() == null || !(waiter.contends || waiter.stalled)) {
        waiter.obstacle = null;
        continue;
      }
      try {
        heldBack = heldBack != null ? heldBack : heldBack();
        lend(waiter, obstacleOf(waiter, finder, heldBack));
      } catch (OutOfMemoryError heapFull) {
        waiter.obstacle = null;
      }
      helped |= waiter.obstacle != null;
      relist(waiter);
    }
    helping = helped;
  }

  private @Nullable Fiber obstacleOf(Fiber waiter, Holders finder, List<Fiber> heldBack) {
    Object lock = waiter.awaitedLock;
    if (lock != null) {
      return finder.holderOf(lock);
    }
    List<Fiber> suspects = new ArrayList<>();
    Fiber known = waiter.obstacle;
    if (known != null) {
      suspects.add(known);
    }
    for (Fiber each : heldBack) {
      if (hasClaimOn(waiter, each)) {
        suspects.add(each);
      }
    }
    return suspects.isEmpty() ? null : finder.obstacleOf(waiter, suspects);
  }

  private List<Fiber> heldBack() {
    List<Fiber> found = new ArrayList<>();
    for (Group group : queues.all) {
      if (group != null && group.queue.size() > 0) {
        group.queue.list(found, found.size() + MOST_SUSPECTS);
      }
    }
    return found;
  }

  /** Whether the waiter could run if it had the lock, and the holder's group might delay that. */
  private boolean hasClaimOn(Fiber waiter, Fiber holder) {
    Group wanting = queues.payer(waiter);
    Group holding = queues.payer(holder);
    if (waiter == holder || waiter.isInTheWay()) {
      return waiter != holder;
    }
    return wanting != holding
        && !wanting.throttled
        && (holding.throttled || holding.idle || !wanting.idle);
  }

  private void lend(Fiber waiter, @Nullable Fiber holder) {
    if (holder == null || !hasClaimOn(waiter, holder)) {
      if (waiter.obstacle != null) {
        waiter.obstacle = null;
      }
      return;
    }
    waiter.obstacle = holder;
    if (!holder.isInTheWay()) {
      holder.obstructs = waiter;
    }
    helping = true;
    G g = holder.g();
    platform.enter();
    try {
      if (g != null && queues.move(g)) {
        dispatcher.wakeP();
        if (platform.currentM() == null) {
          pace.wakeBy(0);
        }
      }
    } finally {
      platform.leave();
    }
  }
}
