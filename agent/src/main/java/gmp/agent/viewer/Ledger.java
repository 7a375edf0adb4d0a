package gmp.agent.viewer;

import static gmp.agent.viewer.Routine.NONE;
import static java.util.Comparator.comparingLong;

import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.State;
import gmp.agent.viewer.Timeline.Mark;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Keeps a replay's time, and charges each stretch of it to the G and the state that it was in. */
final class Ledger {
  private final Run run;
  private final List<Timeline> timelines;
  private final Map<Integer, Long> counters = new HashMap<>();
  private final long[] inState = new long[State.values().length];

  /** The Gs whose waits have a time-out, the earliest first. */
  private final TreeSet<Routine> timed =
      new TreeSet<>(comparingLong((Routine g) -> g.deadline).thenComparingInt(g -> g.index));

  /** The time so far in which some G was waiting for a P. */
  private long contended;

  long now;
  int procs;

  Ledger(Run run, List<Timeline> timelines) {
    this.run = run;
    this.timelines = timelines;
  }

  /** Lets time pass. A G whose timer is due waits for a P, though no P has fired the timer yet. */
  void advanceTo(long time) throws IOException {
    while (!timed.isEmpty() && timed.first().deadline < time) {
      Routine g = timed.first();
      pass(g.deadline);
      move(g, State.RUNNABLE, "timed out");
    }
    pass(time);
  }

  private void pass(long time) {
    long elapsed = time - now;
    contended += inState[State.RUNNABLE.ordinal()] > 0 ? elapsed : 0;
    run.procTime += (double) elapsed * procs;
    now = time;
  }

  /** The wait that the G has just begun ends by itself after this long. */
  void timeOut(Routine g, long nanos) {
    if (nanos > 0 && now + nanos > 0) {
      g.deadline = now + nanos;
      timed.add(g);
    }
  }

  /** Ends the G's present stretch, for the reason given, and begins another. */
  void move(Routine g, State next, String why) throws IOException {
    change(g, next, false, why);
  }

  /** As {@link #move}, to a wait inside the JVM, in which the G keeps its M and perhaps its P. */
  void hold(Routine g, String reason) throws IOException {
    change(g, State.BLOCKED, true, reason);
    g.reason = reason;
    g.blockFlags = 0;
  }

  /** The G goes on as it was, without its P. */
  void takeP(Routine g, String why) throws IOException {
    change(g, g.state, g.heldOnM, why);
    g.p = NONE;
  }

  private void change(Routine g, State next, boolean held, String why) throws IOException {
    if (g.placed) {
      account(g, why);
      inState[g.state.ordinal()]--;
    } else {
      g.placed = true;
      g.born = now;
      g.readyAt = now;
    }
    if (g.deadline != 0) {
      timed.remove(g);
      g.deadline = 0;
    }
    if (g.state != State.RUNNABLE) {
      g.readyAt = now;
      g.waker = null;
    }
    inState[next.ordinal()]++;
    g.state = next;
    g.heldOnM = held;
    g.since = now;
    g.contendedMark = contended;
    if (!g.isOnM()) {
      g.p = NONE;
      g.inCall = false;
    }
    if (next == State.RUNNABLE) {
      g.hogging.interrupted();
    } else if (next != State.RUNNING && next != State.SYSCALL) {
      g.hogging.settle(run.sliceNanos);
    }
    boolean goesOn =
        next == State.RUNNABLE
            ? g.wait != null && g.wait.isContended()
            : next == State.SYSCALL || held;
    if (!goesOn) {
      run.waits.end(g, now);
    }
    sample(Timeline.RUNNABLE, inState[State.RUNNABLE.ordinal()]);
    sample(Timeline.IN_SYSCALLS, inState[State.SYSCALL.ordinal()]);
  }

  private void account(Routine g, String why) throws IOException {
    long length = now - g.since;
    g.times[g.state.ordinal()] += length;
    if (g.state == State.RUNNABLE) {
      g.waitsForP.add(g.since, length);
    } else if (g.state == State.BLOCKED) {
      g.blockedFor.merge(g.reason, length, Long::sum);
      if ((g.blockFlags & Format.PINNED) != 0) {
        g.pinnedWaits.add(g.since, length);
      } else if ((g.blockFlags & Format.LOCKED) != 0) {
        g.lockedWaits.add(g.since, length);
      }
    }
    if (g.isOnM()) {
      accountSlice(g, length, why);
    }
  }

  private void accountSlice(Routine g, long length, String why) throws IOException {
    long keptFromOthers = g.p == NONE ? 0 : contended - g.contendedMark;
    if (g.p != NONE) {
      run.busyTime += length;
      run.tenures.add(g.p, g, g.since, now);
    }
    if (g.state == State.RUNNING) {
      g.hogging.ran(g.since, length, keptFromOthers, g.p != NONE);
    } else if (g.p != NONE) {
      g.hogging.called(g.since, keptFromOthers);
    } else if (length > 0) {
      g.handoffs.join(g.since, length);
      g.hogging.settle(run.sliceNanos);
    }
    for (Timeline timeline : timelines) {
      timeline.slice(g, now, why);
    }
  }

  void mark(Mark mark, int p, int m, String detail) throws IOException {
    run.marks[mark.ordinal()]++;
    for (Timeline timeline : timelines) {
      timeline.mark(now, mark, p, m, detail);
    }
  }

  void sample(int counter, long value) throws IOException {
    if (!timelines.isEmpty() && counters.getOrDefault(counter, 0L) != value) {
      counters.put(counter, value);
      for (Timeline timeline : timelines) {
        timeline.sample(now, counter, value);
      }
    }
  }

  /** Charges every stretch that the trace's end cuts short. */
  void close() throws IOException {
    run.duration = now;
    for (Routine g : run.routines) {
      account(g, "the trace ends");
      g.hogging.settle(run.sliceNanos);
      run.waits.end(g, now);
    }
    run.waits.close(now);
  }
}
