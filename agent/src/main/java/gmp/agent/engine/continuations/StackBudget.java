package gmp.agent.engine.continuations;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.VirtualThreads;
import gmp.runtime.SchedulerQueries;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides which stacks may be saved on the heap. The program chose the heap's size without a
 * thought for its platform threads' stacks, so a G whose stack does not fit waits on its OS thread
 * instead.
 */
final class StackBudget {
  /**
   * A deeper stack is not saved. Its heap would stay in use after the recursion has returned,
   * because the thread's first frames are in the same object.
   */
  static final long DEEP_BYTES = 64 * 1024;

  /**
   * Unless its thread waits this often in {@link #OFTEN_NANOS}. Only the first save copies the
   * whole stack, while each wait on an M costs two wake-ups of OS threads.
   */
  private static final int OFTEN = 100;

  private static final long OFTEN_NANOS = 100_000_000;

  /** Stacks are charged in whole pages, so a small one is free and touches no shared counter. */
  private static final int PAGE_BYTES = 4 * 1024;

  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
  private static final long BUDGET_PAGES = HEAP_BYTES / 8 / PAGE_BYTES;

  /** A program with more threads than this was written for cheap ones, and must get them. */
  private static final int MANY_MS = 10_000;

  /** How long a heap counts as full, unless it is seen to have room again. */
  private static final long FULL_NANOS = 10_000_000_000L;

  private static final AtomicLong PAGES = new AtomicLong();

  /** When a save last failed for want of heap; zero once there is room. */
  private static volatile long fullSince;

  private StackBudget() {}

  /**
   * Whether the calling fiber may save its stack, for which it is then charged.
   *
   * @param waits false if it is only making way for others
   */
  static boolean admits(ContinuationFiber fiber, Carrier carrier, boolean waits) {
    ConvertedThread converted = fiber instanceof ConvertedThread thread ? thread : null;
    if (isHeapFull()) {
      return isLastResort(fiber);
    } else if (converted == null) {
      // The JDK, too, saves a virtual thread's stack when it waits.
      return waits || carrier.stackBytes() <= DEEP_BYTES || isLastResort(fiber);
    }
    long unsaved = carrier.stackBytes();
    boolean deep = unsaved + VirtualThreads.savedStackBytes(fiber.stack) > DEEP_BYTES;
    if (deep && !(waits && waitsOften(converted)) && !isLastResort(fiber)) {
      return false;
    }
    if (charge(converted, VirtualThreads.heapBytesAfterSaving(fiber.stack, unsaved))
        || isLastResort(fiber)) {
      return true;
    }
    recount(converted);
    return false;
  }

  /** Counts a wait from deep down. */
  private static boolean waitsOften(ConvertedThread thread) {
    if (thread.saveFailed) {
      return false;
    }
    long now = Installed.scheduler().coarseNow();
    if (now - thread.deepWaitsSince > OFTEN_NANOS) {
      // A thread that has just waited often is taken to go on doing so.
      thread.deepWaits = thread.deepWaits >= 2 * OFTEN ? OFTEN : 0;
      thread.deepWaitsSince = now;
    }
    thread.deepWaits = Math.min(thread.deepWaits + 1, 2 * OFTEN);
    return thread.deepWaits >= OFTEN;
  }

  /** Whether the JVM may save the fiber's stack at a monitor, where gmp is not asked first. */
  static boolean hasRoomFor(ContinuationFiber fiber) {
    return !(fiber instanceof ConvertedThread) || PAGES.get() < BUDGET_PAGES || hasManyMs();
  }

  /** Charges a thread with what it has on the heap now. */
  static void recount(ConvertedThread thread) {
    var unused = charge(thread, VirtualThreads.heapBytesAfterSaving(thread.stack, 0));
  }

  /** Takes back the charge of a thread that has ended. */
  static void release(ConvertedThread thread) {
    var unused = charge(thread, 0);
  }

  /** Each further attempt would cost the program a full collection. */
  static void heapWasFull() {
    fullSince = Installed.scheduler().now();
  }

  /** Replaces a thread's charge. False means that it has grown, and the budget is exceeded. */
  private static boolean charge(ConvertedThread thread, long bytes) {
    int more = (int) (bytes / PAGE_BYTES) - thread.stackPages;
    if (more == 0) {
      return true;
    }
    thread.stackPages += more;
    return PAGES.addAndGet(more) <= BUDGET_PAGES || more < 0;
  }

  private static boolean isHeapFull() {
    long since = fullSince;
    if (since == 0) {
      return false;
    }
    Runtime heap = Runtime.getRuntime();
    long free = HEAP_BYTES - heap.totalMemory() + heap.freeMemory();
    boolean full = free < HEAP_BYTES / 8 && Installed.scheduler().now() - since < FULL_NANOS;
    if (!full) {
      fullSince = 0;
    }
    return full;
  }

  /** Whether keeping the M could leave other Gs without one, and a save might work. */
  private static boolean isLastResort(ContinuationFiber fiber) {
    return !fiber.saveFailed
        && (SchedulerQueries.msAreScarce(Installed.scheduler()) || hasManyMs());
  }

  private static boolean hasManyMs() {
    return SchedulerQueries.liveMs(Installed.scheduler()) >= MANY_MS;
  }
}
