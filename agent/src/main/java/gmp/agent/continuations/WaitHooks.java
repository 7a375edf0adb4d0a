package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.hooks.ParkWitness;
import gmp.agent.hooks.Parks;
import gmp.agent.hooks.SyscallHooks;
import gmp.agent.jdk.OsParking;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hooks where a thread parks, sleeps, yields or waits on a monitor. */
public final class WaitHooks {
  private WaitHooks() {}

  /** Whether the caller is a G. */
  public static boolean onG() {
    return Strand.current() != null;
  }

  /** Whether gmp runs this virtual thread. */
  public static boolean isOurs(Thread virtual) {
    return VirtualThreads.scheduler(virtual) instanceof Strand;
  }

  /** Instead of {@code Unsafe.park}. */
  @Hidden
  public static void park(Object unsafe, boolean absolute, long time) {
    Strand strand = Strand.current();
    if (strand == null) {
      OsParking.park(absolute, time);
      MainThread.parked();
      return;
    }
    strand.timesWaited++;
    ParkWitness witness = ParkWitness.active;
    Object token = witness == null ? null : witness.before();
    Parks.park(Strand.scheduler(), strand, absolute, time);
    if (witness != null && token != null) {
      witness.after(token, absolute, time);
    }
  }

  /** Instead of {@code Unsafe.unpark}. */
  @Hidden
  public static void unpark(Object unsafe, @Nullable Object thread) {
    Strand strand = thread instanceof Thread target ? Strand.of(target) : null;
    if (strand != null) {
      Strand.scheduler().courtesies().unpark(strand);
    } else {
      OsParking.unpark(thread);
      MainThread.unparked(thread);
    }
  }

  /** Instead of {@code VirtualThread.park}. */
  @Hidden
  public static void parkVirtual(Thread virtual) {
    Strand.scheduler().waits().awaitPermit(strandOf(virtual), Scheduler.NEVER);
  }

  /** Instead of {@code VirtualThread.parkNanos}. */
  @Hidden
  public static void parkVirtualNanos(Thread virtual, long nanos) {
    Scheduler scheduler = Strand.scheduler();
    scheduler.waits().awaitPermit(strandOf(virtual), Parks.deadline(scheduler, nanos));
  }

  /** Instead of {@code VirtualThread.unpark}. */
  @Hidden
  public static void unparkVirtual(Thread virtual) {
    Strand.scheduler().courtesies().unpark(strandOf(virtual));
  }

  /** Whether a join can park. One that must release the monitor, or outlast G 1, waits as usual. */
  public static boolean joinParks(Thread target, long millis) {
    ConvertedThread converted = ConvertedThread.of(target);
    return millis >= 0
        && converted != null
        && !(converted instanceof MainThread)
        && onG()
        && !Thread.holdsLock(target);
  }

  /** Instead of {@code Thread.join}. */
  @Hidden
  public static void join(Thread target, long millis) throws InterruptedException {
    ConvertedThread converted = ConvertedThread.of(target);
    if (converted != null) {
      converted.join(Objects.requireNonNull(Strand.current()), millis);
    }
  }

  /** Instead of {@code Thread.yield}. */
  @Hidden
  public static void giveWay() {
    Strand strand = Objects.requireNonNull(Strand.current());
    strand.usesOsState = false;
    Strand.scheduler().waits().giveWay(strand, SwitchReason.YIELD);
  }

  @Hidden
  private static void sleep(long nanos) throws InterruptedException {
    Strand strand = Objects.requireNonNull(Strand.current());
    strand.timesWaited++;
    Parks.sleep(Strand.scheduler(), strand, nanos);
    if (Thread.interrupted()) {
      throw new InterruptedException(
          strand instanceof ConvertedThread ? "sleep interrupted" : null);
    }
  }

  /** Instead of {@code Thread.sleepNanos0}, so that JFR still gets its event. */
  @Hidden
  public static void sleepPlatform(long nanos) throws InterruptedException {
    if (onG()) {
      sleep(nanos);
    } else {
      Threads.CALL.sleepNanos0(nanos);
    }
  }

  /** Instead of {@code VirtualThread.sleepNanos}. */
  @Hidden
  public static void sleepVirtual(Thread virtual, long nanos) throws InterruptedException {
    sleep(nanos);
  }

  /**
   * Instead of {@code Object.wait0}. The JVM looks for an interrupt on the carrier and the virtual
   * thread, so both are brought into line with the program's thread first.
   */
  @Hidden
  public static void await(Object monitor, long millis) throws InterruptedException {
    Strand strand = Strand.current();
    if (strand == null) {
      Threads.MONITORS.wait0(monitor, millis);
      return;
    }
    Engine.installed().reserveStack();
    boolean leaves = Release.UNMOUNTS_AT_MONITORS && !strand.staysOnM(SwitchReason.PARK);
    M pinned = leaves ? null : Engine.installed().currentM();
    boolean converted = strand.thread != strand.virtual;
    Thread carrier = Threads.CALL.currentCarrierThread();
    strand.timesWaited++;
    strand.waitingOn = monitor;
    Threads.setInterrupted(carrier, false);
    if (converted) {
      Threads.setInterrupted(strand.virtual, false);
    }
    if (strand.isInterrupted()) {
      Threads.setInterrupted(carrier, true);
    }

    long timesBlocked = strand.timesBlocked();
    long start = millis == 0 ? 0 : System.nanoTime();
    if (pinned != null) {
      Engine.installed().enter();
    }
    try {
      if (pinned != null) {
        Strand.scheduler().syscalls().enterBlocking(pinned);
      } else {
        strand.beginReporting();
        strand.earlierWaiter =
            Thread.holdsLock(monitor) ? MonitorWaiters.add(monitor, strand) : null;
      }
      Threads.MONITORS.wait0(monitor, millis);
      if (millis == 0 || (System.nanoTime() - start) / 1_000_000 < millis) {
        strand.notified(timesBlocked);
      }
    } catch (InterruptedException e) {
      // Otherwise it is the late copy of an earlier interrupt, and this is a spurious wake-up.
      if (Thread.interrupted()) {
        throw e;
      }
    } finally {
      if (pinned != null) {
        Engine.installed().leave();
      }
      strand.waitingOn = null;
      strand.earlierWaiter = null;
      MonitorWaiters.remove(monitor, strand);
      // A wait that kept its M has lost its P.
      SyscallHooks.exit();
    }
  }

  /**
   * Instead of {@code VirtualThread.schedule}, which starts the time-out of an {@code Object.wait}.
   */
  public static Future<?> scheduleTimeout(
      Thread virtual, Runnable expire, long delay, TimeUnit unit) {
    return WaitTimeout.start(expire, unit.toNanos(delay));
  }

  /** As {@link #scheduleTimeout}, where that method is static. */
  public static Future<?> scheduleTimeoutStatically(Runnable expire, long delay, TimeUnit unit) {
    return WaitTimeout.start(expire, unit.toNanos(delay));
  }

  /** Whether the caller is one of gmp's OS threads. */
  public static boolean onCarrier() {
    return Carrier.beneathCaller() != null;
  }

  private static Strand strandOf(Thread virtual) {
    return (Strand) Objects.requireNonNull(VirtualThreads.scheduler(virtual));
  }
}
