package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.VirtualThreads;

/**
 * Holds a strand on its carrier, or off any, while the JVM takes a snapshot of it. The JVM reads
 * the carrier and stops it some time later, and crashes if the strand has left meanwhile. Its own
 * guard does not hold even for a strand that reports its switches to JVMTI (JDK-8364343).
 */
public final class Inspection {
  private final Strand strand;
  private final boolean mounted;

  private Inspection(Strand strand, boolean mounted) {
    this.strand = strand;
    this.mounted = mounted;
  }

  /** Waits for any switch under way to finish. The caller must not block until {@link #end}. */
  public static Inspection begin(Strand strand) {
    Engine engine = Engine.installed();

    engine.reserveStack();
    Inspection onCarrier = new Inspection(strand, true);
    Inspection offCarrier = new Inspection(strand, false);
    engine.enter();
    while (true) {
      strand.addInspectors(1);
      int state = VirtualThreads.state(strand.virtual);
      if (!isRunning(state) && VirtualThreads.carrier(strand.virtual) == null) {
        return offCarrier;
      }
      if (onCarrier.isStillValid()) {
        return onCarrier;
      }
      strand.addInspectors(-1);
      Threads.CALL.yield0();
    }
  }

  /** The thread to give the JVM. */
  public Thread virtualThread() {
    return strand.virtual;
  }

  /** False if the strand has begun to leave its carrier, so that the JVM may have seen another. */
  public boolean isStillValid() {
    return !mounted
        || (isRunning(VirtualThreads.state(strand.virtual))
            && VirtualThreads.carrier(strand.virtual) != null
            && !strand.stack.isDone());
  }

  private static boolean isRunning(int state) {
    return state == VirtualThreads.RUNNING || state == VirtualThreads.PINNED;
  }

  /** Lets the strand switch again. */
  public void end() {
    strand.addInspectors(-1);
    Engine.installed().leave();
  }
}
