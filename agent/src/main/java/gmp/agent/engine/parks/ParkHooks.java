package gmp.agent.engine.parks;

import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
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
  /** Classes besides {@code LockSupport} that park and unpark through {@code Unsafe}. */
  private static final String[] PARKERS = {
    "java/lang/ThreadBuilders$BoundVirtualThread",
    "java/util/concurrent/ForkJoinPool",
    "java/util/concurrent/DelayScheduler",
    "sun/misc/Unsafe"
  };

  private ParkHooks() {}

  /**
   * Adds the rows. A park and its unpark must agree on where the permit is, so none may be missed.
   */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(ParkHooks.class);
    table.add(
        "java/util/concurrent/locks/LockSupport",
        redirect("Unsafe.park", hooks.named("park")),
        redirect("Unsafe.unpark", hooks.named("unpark")));
    Edit park = redirect("Unsafe.park", hooks.named("park")).optional();
    Edit unpark = redirect("Unsafe.unpark", hooks.named("unpark")).optional();
    for (String parker : PARKERS) {
      table.add(parker, park, unpark);
    }
    if (!Release.IS_KNOWN) {
      table.addToAllUnder("java/util/concurrent/", park, unpark);
    }
    DirectParks.addTo(table);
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
