package gmp.agent.continuations;

import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.lang.invoke.VarHandle;

/**
 * Whether any thread has ever looked at another strand's stack. Keeping clear of such a thread
 * costs each switch two atomic steps, which are left out until the first one comes. That one makes
 * up for them with a safepoint, which is a fence on every thread.
 */
public final class Onlookers {
  private static volatile boolean expected;

  /** Whether every switch that began without knowing of {@link #expected} is past its claim. */
  private static volatile boolean heeded;

  private Onlookers() {}

  /** Precedes any look at a strand's stack from outside. */
  public static void expect() {
    if (heeded) {
      return;
    }
    expected = true;
    var unused = Threads.CALL.dumpThreads(new Thread[] {Threads.CALL.currentCarrierThread()});
    for (Thread thread : Threads.CALL.getThreads()) {
      while (thread instanceof Carrier carrier && carrier.isClaiming()) {
        Threads.CALL.yield0();
      }
    }
    heeded = true;
  }

  /** Sets the state of a thread that is off any carrier, unless someone may be looking at it. */
  @ForceInline
  static boolean claimUnseen(Carrier carrier, Thread virtual, int state) {
    carrier.soClaiming(true);
    boolean unseen = !expected;
    if (unseen) {
      VirtualThreads.soState(virtual, state);
    }
    carrier.soClaiming(false);
    return unseen;
  }

  /** Makes the caller's stores visible to any onlooker before its next load. */
  @ForceInline
  static void fence() {
    if (expected) {
      VarHandle.fullFence();
    }
  }
}
