package gmp.agent.engine.groups;

import gmp.agent.base.Log;
import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.jdk.Locks;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Holders;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds who is in a thread's way. A lock names its owner. A monitor and a class do not, so the
 * threads that are being held back are asked what they have.
 */
final class HolderSearch implements Holders {
  /** Answers keep their monitors reachable, so they are not kept for long. */
  private static final long MEMORY_NANOS = 1_000_000_000;

  /** What a thread had after so many turns. Each part is null until it is needed. */
  private static final class Answer {
    int turns;
    @Nullable List<Snapshots.Held> monitors;
    @Nullable Boolean initializes;
  }

  // These belong to the thread that searches.
  private final IdentityHashMap<Fiber, Answer> answers = new IdentityHashMap<>();
  private long forgotAt = System.nanoTime();
  private boolean warned;

  @Override
  public @Nullable Fiber holderOf(Object lock) {
    Thread holder = Locks.holder(lock);
    if (holder != null) {
      return Installed.fiberOf(holder);
    }
    Thread next = Locks.firstInLine(lock);
    Fiber heir = next == null ? null : Installed.fiberOf(next);
    return heir != null && heir.wasWokenForLock() ? heir : null;
  }

  @Override
  public @Nullable Fiber obstacleOf(Fiber waiter, List<Fiber> heldBack) {
    if (System.nanoTime() - forgotAt > MEMORY_NANOS) {
      forgotAt = System.nanoTime();
      answers.clear();
    }
    try {
      Thread.State state = ((ThreadFiber) waiter).state();
      if (state == Thread.State.BLOCKED) {
        Fiber owner =
            Release.HAS_SNAPSHOTS ? ownerBySnapshot(waiter, heldBack) : owner(waiter, heldBack);
        return owner != null ? owner : heir(heldBack);
      }
      return state == Thread.State.RUNNABLE && !waiter.wasWokenForLock()
          ? initializer(heldBack)
          : null;
    } catch (RuntimeException | LinkageError e) {
      if (!warned) {
        warned = true;
        Log.detail("cannot find what holds up a thread: " + e);
      }
      return null;
    }
  }

  private @Nullable Fiber ownerBySnapshot(Fiber waiter, List<Fiber> suspects) {
    Object snapshot = Snapshots.CALL.of(waiter.thread());
    Object wanted = snapshot == null ? null : Snapshots.blocker(snapshot);
    for (int i = 0; wanted != null && i < suspects.size(); i++) {
      for (Snapshots.Held held : monitorsOf(suspects.get(i))) {
        if (held.monitor() == wanted) {
          return suspects.get(i);
        }
      }
    }
    return null;
  }

  private List<Snapshots.Held> monitorsOf(Fiber suspect) {
    Answer answer = answerOf(suspect);
    if (answer.monitors == null) {
      Object snapshot = Snapshots.CALL.of(suspect.thread());
      answer.monitors = snapshot == null ? new ArrayList<>() : Snapshots.monitors(snapshot);
    }
    return answer.monitors;
  }

  /** The JVM names no virtual thread, but one that has a monitor is pinned to its M. */
  private static @Nullable Fiber owner(Fiber waiter, List<Fiber> suspects) {
    ThreadInfo info =
        OsUsage.isEnabled()
            ? ManagementFactory.getThreadMXBean().getThreadInfo(ThreadFields.id(waiter.thread()))
            : null;
    long owner = info == null ? -1 : info.getLockOwnerId();
    Fiber pinned = null;
    for (Fiber suspect : suspects) {
      G g = suspect.g();
      if (ThreadFields.id(suspect.thread()) == owner) {
        return suspect;
      } else if (g != null && g.isPinned()) {
        pinned = suspect;
      }
    }
    return owner < 0 ? pinned : null;
  }

  /** A monitor that is free may have been promised to a thread that has yet to get a P. */
  private static @Nullable Fiber heir(List<Fiber> suspects) {
    for (Fiber suspect : suspects) {
      if (suspect.wasWokenForLock()) {
        return suspect;
      }
    }
    return null;
  }

  /** The JVM does not say which class a thread waits for, so any initializer will do. */
  private @Nullable Fiber initializer(List<Fiber> suspects) {
    for (Fiber suspect : suspects) {
      G g = suspect.g();
      if (g != null && (g.isPinned() || g.isLocked() || g.state() != GState.RUNNABLE)) {
        Answer answer = answerOf(suspect);
        if (answer.initializes == null) {
          answer.initializes = isInInitializer(suspect.thread());
        }
        if (answer.initializes) {
          return suspect;
        }
      }
    }
    return null;
  }

  private static boolean isInInitializer(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) {
        return true;
      }
    }
    return false;
  }

  /** What a thread has cannot change until it runs. */
  private Answer answerOf(Fiber suspect) {
    int turns = suspect.turns();
    G g = suspect.g();
    if (g == null || g.state() != GState.RUNNABLE) {
      return new Answer();
    }
    Answer answer = answers.get(suspect);
    if (answer == null || answer.turns != turns) {
      answer = new Answer();
      answer.turns = turns;
      answers.put(suspect, answer);
    }
    return answer;
  }
}
