package gmp.agent.engine.continuations;

import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Gives a G its own copy of what the JDK keeps on the OS thread and expects to find there again. A
 * G changes its M in places where the JDK's virtual threads keep their carrier.
 *
 * <p>The caches of native buffers stay with the M, since a buffer leaves its cache while in use.
 */
public final class CarrierHooks {
  private static final ThreadLocal<@Nullable Object> IO_VECTOR = new ThreadLocal<>();

  private CarrierHooks() {}

  /** The rows are optional, since an update that keeps less on the carrier needs fewer. */
  static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(CarrierHooks.class);
    // These look for a pool's worker, or for the probe that picks a thread's queue in a pool.
    String carrier = "JavaLangAccess.currentCarrierThread";
    Hook own = hooks.named("ownThread");
    table.add("java/util/concurrent/ForkJoinPool", redirect(carrier, own).since(24).optional());
    table.add(
        "java/util/concurrent/ForkJoinWorkerThread", redirect(carrier, own).since(24).optional());
    table.add(
        "java/util/concurrent/ThreadLocalRandom", redirect(carrier, own).since(25).optional());
    // These JDKs leave the vector of a scattering read or a gathering write cached while in use.
    table.add(
        "sun/nio/ch/IOVecWrapper",
        redirect("CarrierThreadLocal.get", hooks.named("ioVector")).until(22).optional(),
        redirect("CarrierThreadLocal.set", hooks.named("keepIoVector")).until(22).optional());
  }

  /** Instead of {@code currentCarrierThread}. */
  @ForceInline
  public static Thread ownThread(Object javaLangAccess) {
    Thread osThread = Threads.CALL.currentCarrierThread();
    return osThread instanceof Carrier carrier ? carrier.current : osThread;
  }

  /** Instead of a look in the JDK's cache. */
  public static @Nullable Object ioVector(ThreadLocal<@Nullable Object> ofOsThread) {
    return cache(ofOsThread).get();
  }

  /** Instead of filling that cache. The JDK frees a vector once it is unreachable. */
  public static void keepIoVector(ThreadLocal<@Nullable Object> ofOsThread, Object vector) {
    cache(ofOsThread).set(vector);
  }

  private static ThreadLocal<@Nullable Object> cache(ThreadLocal<@Nullable Object> ofOsThread) {
    return ContinuationFiber.current() != null ? IO_VECTOR : ofOsThread;
  }
}
