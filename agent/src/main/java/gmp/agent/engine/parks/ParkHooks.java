package gmp.agent.engine.parks;

import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/** Hooks where a platform thread parks, yields, or is unparked or interrupted, on either engine. */
public final class ParkHooks {
  private static final String PARK = "Unsafe.park";
  private static final String UNPARK = "Unsafe.unpark";

  private ParkHooks() {}

  /**
   * Adds the rows. A park and its unpark must agree on where the permit is, so none may be missed.
   */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(ParkHooks.class);
    Hook park = hooks.named("park");
    Hook unpark = hooks.named("unpark");
    table.add(
        "java/util/concurrent/locks/LockSupport", redirect(PARK, park), redirect(UNPARK, unpark));
    // The JDK's other users of Unsafe. One that has stopped using it needs no row.
    addParker(table, "sun/misc/Unsafe", 17, park, unpark);
    addParker(table, "java/lang/ThreadBuilders$BoundVirtualThread", 19, park, unpark);
    addParker(table, "java/util/concurrent/ForkJoinPool", 22, park, unpark);
    addParker(table, "java/util/concurrent/DelayScheduler", 25, park, unpark);
    if (!Release.IS_KNOWN) {
      table.addToAllUnder("java/util/concurrent/", redirect(PARK, park), redirect(UNPARK, unpark));
    }
    DirectParks.addTo(table);
  }

  private static void addParker(PatchTable table, String name, int since, Hook park, Hook unpark) {
    table.add(
        name,
        redirect(PARK, park).since(since).optional(),
        redirect(UNPARK, unpark).since(since).optional());
  }

  /** Whether the caller is a G. */
  public static boolean onG() {
    return Installed.currentFiber() != null;
  }

  /** Instead of {@code Unsafe.park}. */
  @Hidden
  public static void park(Object unsafe, boolean absolute, long time) {
    ThreadFiber fiber = Installed.currentFiber();
    if (fiber != null) {
      fiber.park(absolute, time);
      return;
    }
    OsParking.park(absolute, time);
    Engine engine = Installed.engineOrNull();
    if (engine != null) {
      engine.osThreadParked();
    }
  }

  /** Instead of {@code Unsafe.unpark}. */
  @Hidden
  public static void unpark(Object unsafe, @Nullable Object thread) {
    ThreadFiber fiber = thread instanceof Thread target ? Installed.fiberOf(target) : null;
    if (fiber != null) {
      Installed.scheduler().courtesies().unpark(fiber);
      return;
    }
    OsParking.unpark(thread);
    Engine engine = Installed.engineOrNull();
    if (engine != null) {
      engine.osThreadUnparked(thread);
    }
  }

  /**
   * Instead of {@code Thread.yield}. Where that replaces a native method, a thread that is no G has
   * no way left to yield to the OS, and takes the call as the hint that it is.
   */
  @Hidden
  public static void giveWay() {
    ThreadFiber fiber = Installed.currentFiber();
    if (fiber != null) {
      fiber.giveWay();
    } else {
      Thread.onSpinWait();
    }
  }

  /** In {@code Thread.interrupt}, once the status is set. */
  public static void interrupted(Thread thread) {
    ThreadFiber fiber = Installed.fiberOf(thread);
    if (fiber != null) {
      fiber.interrupted();
    }
  }
}
