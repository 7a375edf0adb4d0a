package gmp.agent.diagnostics.sight;

import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.Fiber;
import gmp.runtime.GState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Makes {@link Sighting}s, by whichever way suits each thread. For one thread's use. */
public final class Lookout {
  static final int MOST_FRAMES = 1024;

  /** Beyond this many, the stacks that have been seen are forgotten. */
  private static final int MOST_STACKS = 4096;

  private final Map<List<StackTraceElement>, Stack> stacks = new HashMap<>();
  private long pausedNanos;

  /** One sighting for each of the threads that is still alive, in no order. */
  public List<Sighting> look(Collection<Thread> threads) {
    List<Sighting> seen = new ArrayList<>(threads.size());
    List<Thread> osThreads = new ArrayList<>();
    Continuations gs = Installed.engine().adoptsThreads() ? null : new Continuations(this);
    for (Thread thread : threads) {
      Fiber fiber = Installed.fiberOf(thread);
      Sighting sighting = null;
      if (fiber != null && gs != null) {
        sighting = gs.read(fiber);
      } else if (!Census.isVirtual(thread) && OsThreads.isAvailable()) {
        osThreads.add(thread);
      } else if (thread.isAlive()) {
        sighting = throughPublicApi(thread);
      }
      if (sighting != null) {
        seen.add(sighting);
      }
    }
    if (!osThreads.isEmpty()) {
      long began = System.nanoTime();
      OsThreads.read(osThreads, this, seen);
      pausedNanos += System.nanoTime() - began;
    }
    return seen;
  }

  /** For a virtual thread that the JDK runs, whose monitors it is not safe to ask for. */
  private Sighting throughPublicApi(Thread thread) {
    GoroutineInfo g = GoroutineInfo.of(thread);
    Thread.State state = thread.getState();
    Object blocker = LockSupport.getBlocker(thread);
    Stack stack = stackOf(Stacks.of(thread).toArray(new StackTraceElement[0]));
    boolean waits = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    Activity activity =
        waits
            ? Sighting.waiting(g, stack, blocker)
            : state == Thread.State.BLOCKED ? Activity.MONITOR : Sighting.unblocked(g, stack);
    if (activity == Activity.RUNNING
        && (stack.endsInWait() || (g != null && g.state == GState.RUNNABLE))) {
      activity = Activity.RUNNABLE;
    }
    Sighting sighting =
        new Sighting(thread, g, stack, activity, state == Thread.State.TIMED_WAITING);
    sighting.setBlocker(waits ? blocker : null);
    return sighting;
  }

  /** The longest that the looks so far can have stopped the JVM's other threads. */
  public long pausedNanos() {
    return pausedNanos;
  }

  /** The CPU time that a thread has used, or -1 if nobody counts it, as for a virtual thread. */
  public static long cpuNanos(Thread thread) {
    if (Census.isVirtual(thread)) {
      return -1;
    }
    long ofG = Installed.engine().adoptsThreads() ? -1 : Continuations.cpuNanos(thread);
    return ofG >= 0 ? ofG : OsThreads.cpuNanos(ThreadFields.id(thread));
  }

  Stack stackOf(StackTraceElement[] frames) {
    List<StackTraceElement> shown = Stacks.withoutAgent(frames);
    return intern(shown.size() > MOST_FRAMES ? List.copyOf(shown.subList(0, MOST_FRAMES)) : shown);
  }

  /** For a thread that ran when its state was read, and had begun to wait when its stack was. */
  Stack callerOfWait(Stack stack) {
    List<StackTraceElement> frames = stack.frames();
    return intern(frames.subList(frames.indexOf(Stacks.responsible(frames)), frames.size()));
  }

  private Stack intern(List<StackTraceElement> frames) {
    Stack stack = stacks.get(frames);
    if (stack == null) {
      if (stacks.size() == MOST_STACKS) {
        stacks.clear();
      }
      stack = new Stack(frames);
      stacks.put(frames, stack);
    }
    return stack;
  }
}
