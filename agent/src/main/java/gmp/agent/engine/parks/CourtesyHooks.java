package gmp.agent.engine.parks;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.beforeCall;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.Courtesies;
import gmp.runtime.Fiber;
import org.jspecify.annotations.Nullable;

/**
 * Tells the scheduler's {@link Courtesies} and groups of waits for the JDK's locks, and of threads
 * that are started or renamed.
 */
public final class CourtesyHooks {
  /** Pairs of a class, and its method in which a thread queues for a lock that others may barge. */
  private static final String[] LOCK_QUEUES = {
    "AbstractQueuedSynchronizer", "acquire(Ljava/util/concurrent/locks/",
    "AbstractQueuedLongSynchronizer", "acquire(Ljava/util/concurrent/locks/",
    "StampedLock", "acquireRead(",
    "StampedLock", "acquireWrite("
  };

  private CourtesyHooks() {}

  /** Adds the rows. They are optional, since a JDK without them is only less fair. */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(CourtesyHooks.class);
    Hook parks = hooks.named("parksForLock");
    for (int row = 0; row < LOCK_QUEUES.length; row += 2) {
      String method = LOCK_QUEUES[row + 1];
      table.add(
          "java/util/concurrent/locks/".concat(LOCK_QUEUES[row]),
          atEntry(method, hooks.named("wantsLock")).optional(),
          beforeCall("LockSupport.park", parks).in(method).optional(),
          beforeCall("LockSupport.parkNanos", parks).in(method).optional());
    }
    table.add(
        "java/util/concurrent/SynchronousQueue",
        atEntry("poll(J", hooks.named("awaitsPartner")).optional(),
        atReturn("poll(J", hooks.named("metPartner")).optional());
    table.add(
        "java/lang/Thread",
        atReturn("start(", hooks.named("started")).optional(),
        atReturn("setName", hooks.named("renamed")).optional());
  }

  /** As a thread begins to queue for a lock. */
  public static void wantsLock() {
    Fiber caller = Installed.currentFiber();
    if (caller != null) {
      courtesies().wantsLock(caller);
    }
  }

  /** Before each of its parks in that queue. */
  public static void parksForLock(Object lock) {
    Fiber caller = Installed.currentFiber();
    if (caller != null) {
      courtesies().parksForLock(caller);
      Installed.scheduler().groups().inversions().parksFor(caller, lock);
    }
  }

  /** As a timed {@code SynchronousQueue.poll} begins. */
  public static void awaitsPartner() {
    Fiber caller = Installed.currentFiber();
    if (caller != null) {
      courtesies().awaitsPartner(caller);
    }
  }

  /** As it returns. */
  public static @Nullable Object metPartner(@Nullable Object item) {
    Fiber caller = Installed.currentFiber();
    if (caller != null) {
      courtesies().metPartner(caller);
    }
    return item;
  }

  /** As a platform thread's {@code start} returns. */
  @Hidden
  public static void started() {
    if (Installed.currentFiber() != null) {
      courtesies().startedThread();
    }
  }

  /** As {@code setName} returns. The new name may put the thread in another group. */
  public static void renamed(Thread thread) {
    if (Installed.engineOrNull() == null || !Installed.scheduler().groups().areOn()) {
      return;
    }
    Fiber fiber = Installed.fiberOf(thread);
    if (fiber != null) {
      Installed.scheduler().groups().reconsider(fiber);
    }
  }

  private static Courtesies courtesies() {
    return Installed.scheduler().courtesies();
  }
}
