package gmp.agent.viewer;

import static gmp.agent.viewer.Routine.NONE;

import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.Site;
import gmp.agent.viewer.Routine.State;
import gmp.agent.viewer.Timeline.Mark;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows every G through a trace. An event puts its G in a state whatever state it was in, so lost
 * events and sysmon's races blur the figures and do no worse.
 */
final class Replay implements TraceReader.Visitor {
  private static final int MOST_PS = 1 << 16;

  private final Run run = new Run();
  private final List<Timeline> timelines;
  private final Map<Long, Routine> byId = new HashMap<>();
  private final Map<Long, String> reasons = new HashMap<>();
  private final Map<Long, String[]> stacks = new HashMap<>();
  private final Map<Integer, Long> counters = new HashMap<>();

  /** The G that each P ran last, which may have left it since. */
  private final @Nullable Routine[] lastOnP = new Routine[MOST_PS];

  private final long[] inState = new long[State.values().length];
  private long now;
  private int procs;

  /** The time so far in which some G was waiting for a P. */
  private long contended;

  private long lost;
  private long unknown;
  private long ending = NONE;

  private Replay(List<Timeline> timelines) {
    this.timelines = timelines;
  }

  /** Plays a trace to the timelines, and finishes them. */
  static Run of(TraceReader trace, List<Timeline> timelines) throws IOException {
    Replay replay = new Replay(timelines);
    trace.replay(replay);
    replay.end(trace.isDamaged());
    for (Timeline timeline : timelines) {
      timeline.finish(replay.run);
    }
    return replay.run;
  }

  @Override
  public void visit(EventCursor event) throws IOException {
    long elapsed = event.time - now;
    contended += inState[State.RUNNABLE.ordinal()] > 0 ? elapsed : 0;
    run.procTime += (double) elapsed * procs;
    now = event.time;
    run.events++;
    switch ((int) Math.min(event.type, Integer.MAX_VALUE)) {
      case Format.BEGIN -> begin(event);
      case Format.FINISH -> ending = event.number(0);
      case Format.TICK -> {}
      case Format.LOST -> lost += event.number(0);
      case Format.REASON -> reasons.put(event.number(0), event.text());
      case Format.STACK -> stacks.put(event.number(0), (event.text() + "\n").split("\n", 2));
      case Format.GO_CREATE -> create(event);
      case Format.GO_NAME -> subject(event).name = event.text();
      case Format.GO_START -> start(event);
      case Format.GO_START_DETACHED -> startDetached(event);
      case Format.GO_STOP -> stop(subject(event), event.number(1));
      case Format.GO_BLOCK -> block(event);
      case Format.GO_UNBLOCK -> unblock(subject(event), event.number(1));
      case Format.GO_DESTROY -> move(subject(event), State.DEAD, "ended");
      case Format.GO_SYSCALL_BEGIN -> syscall(subject(event), State.SYSCALL);
      case Format.GO_SYSCALL_END -> syscall(subject(event), State.RUNNING);
      case Format.GO_SITE -> site(event);
      case Format.HANDOFF, Format.RETAKE -> takeP(event);
      case Format.STEAL -> steal(event);
      case Format.STW_BEGIN -> mark(Mark.WORLD_STOPPED, NONE, NONE, "");
      case Format.STW_END -> {
        setProcs(event);
        mark(Mark.WORLD_STARTED, NONE, NONE, "");
      }
      default -> unknown++;
    }
  }

  private void begin(EventCursor event) throws BadTrace {
    setProcs(event);
    run.sliceNanos = event.number(1);
    String[] lines = (event.text() + "\n").split("\n", -1);
    run.engine = lines[0];
    run.jdk = lines[1];
  }

  private void setProcs(EventCursor event) throws BadTrace {
    procs = event.below(MOST_PS, 0);
    run.procs = Math.max(run.procs, procs);
  }

  private void create(EventCursor event) throws IOException {
    Routine g = subject(event);
    g.name = event.text();
    g.creator = event.number(1);
    wokenBy(g, g.creator);
    sampleStates();
  }

  private void start(EventCursor event) throws IOException {
    Routine g = subject(event);
    int p = event.below(MOST_PS, 2);
    Routine previous = lastOnP[p];
    if (previous != null && previous != g && previous.p == p) {
      move(previous, previous.state, "lost its P");
      previous.p = NONE;
    }
    if (g.state == State.RUNNABLE && now - g.since > g.waitsForP.longest) {
      g.waitedBehind = previous != null && previous.since > g.since ? previous : null;
    }
    g.runs += g.isOnM() ? 0 : 1;
    move(g, State.RUNNING, "got a P");
    g.m = event.below(Integer.MAX_VALUE, 1);
    g.p = p;
    lastOnP[p] = g;
    run.procs = Math.max(run.procs, p + 1);
    sample(Timeline.LOCAL_QUEUE + p, event.number(3));
    sample(Timeline.GLOBAL_QUEUE, event.number(4));
  }

  private void startDetached(EventCursor event) throws IOException {
    Routine g = subject(event);
    g.runs += g.isOnM() ? 0 : 1;
    move(g, State.RUNNING, "detached");
    g.m = event.below(Integer.MAX_VALUE, 1);
    g.p = NONE;
  }

  private void stop(Routine g, long why) throws IOException {
    if (why == Format.PREEMPTED) {
      g.preemptions++;
      mark(Mark.PREEMPTION, g.p, g.m, "G" + g.id);
      move(g, State.RUNNABLE, "preempted");
    } else {
      move(g, State.RUNNABLE, why == Format.LOST_P ? "queued for a P" : "yielded");
    }
  }

  private void block(EventCursor event) throws IOException {
    Routine g = subject(event);
    String reason = reasons.getOrDefault(event.number(1), "waiting");
    int flags = (int) event.number(2);
    if ((flags & Format.PINNED) != 0) {
      mark(Mark.PINNED, g.p, g.m, "G" + g.id + ", " + reason);
    }
    move(g, State.BLOCKED, reason);
    g.reason = reason;
    g.blockFlags = flags;
  }

  private void unblock(Routine g, long waker) throws IOException {
    move(g, State.RUNNABLE, "unknown");
    wokenBy(g, waker);
  }

  private void wokenBy(Routine g, long id) {
    Routine waker = byId.get(id);
    if (waker != null && waker.isOnM()) {
      g.waker = waker;
      g.wakerP = waker.p;
      g.wakerM = waker.m;
    }
  }

  private void syscall(Routine g, State next) throws IOException {
    run.syscalls += next == State.SYSCALL ? 1 : 0;
    if (g.isOnM()) {
      move(g, next, next == State.SYSCALL ? "entered a system call" : "returned");
    }
  }

  private void site(EventCursor event) {
    Routine g = byId.get(event.number(0));
    String[] stack = stacks.get(event.number(2));
    if (g != null && stack != null) {
      // Older traces give no time, so their samples count alike.
      g.sawAt(new Site(event.number(1), stack[0], stack[1].strip()), Math.max(1, event.number(3)));
    }
  }

  /** Sysmon records this after the deed, when the G may have moved on already. */
  private void takeP(EventCursor event) throws IOException {
    int p = event.below(MOST_PS, 0);
    int m = event.below(Integer.MAX_VALUE, 1);
    boolean blocked = event.type == Format.HANDOFF;
    Routine g = lastOnP[p];
    mark(blocked ? Mark.HANDOFF : Mark.RETAKE, p, m, g != null && g.m == m ? "G" + g.id : "");
    if (g != null && g.p == p && g.m == m) {
      move(g, blocked ? State.SYSCALL : g.state, blocked ? "P handed off" : "P taken");
      g.p = NONE;
      g.retakes += blocked ? 0 : 1;
    }
  }

  private void steal(EventCursor event) throws IOException {
    int victim = event.below(MOST_PS, 1);
    mark(Mark.STEAL, event.below(MOST_PS, 0), NONE, event.number(2) + " from P" + victim);
    sample(Timeline.LOCAL_QUEUE + victim, event.number(3));
  }

  /** The G that an event is about, which begins here if its creation was lost. */
  private Routine subject(EventCursor event) {
    Routine g = byId.get(event.number(0));
    if (g == null) {
      g = new Routine(event.number(0), run.routines.size(), now);
      byId.put(g.id, g);
      run.routines.add(g);
      inState[g.state.ordinal()]++;
    }
    return g;
  }

  /** Ends the G's present stretch, for the reason given, and begins another. */
  private void move(Routine g, State next, String why) throws IOException {
    account(g, why);
    if (g.state != State.RUNNABLE) {
      g.readyAt = now;
      g.waker = null;
    }
    inState[g.state.ordinal()]--;
    inState[next.ordinal()]++;
    g.state = next;
    g.since = now;
    g.contendedMark = contended;
    if (!g.isOnM()) {
      g.p = NONE;
    }
    sampleStates();
  }

  private void account(Routine g, String why) throws IOException {
    long length = now - g.since;
    g.times[g.state.ordinal()] += length;
    switch (g.state) {
      case RUNNING, SYSCALL -> accountSlice(g, length, why);
      case RUNNABLE -> g.waitsForP.add(g.since, now, length);
      case BLOCKED -> {
        g.blockedFor.merge(g.reason, length, Long::sum);
        if ((g.blockFlags & Format.PINNED) != 0) {
          g.pinnedWaits.add(g.since, now, length);
        } else if ((g.blockFlags & Format.LOCKED) != 0) {
          g.lockedWaits.add(g.since, now, length);
        }
      }
      case DEAD -> {}
    }
  }

  private void accountSlice(Routine g, long length, String why) throws IOException {
    if (g.p != NONE) {
      run.busyTime += length;
      g.hogging.add(g.since, now, contended - g.contendedMark);
    } else if (g.state == State.SYSCALL) {
      g.handoffs.add(g.since, now, length);
    }
    for (Timeline timeline : timelines) {
      timeline.slice(g, now, why);
    }
  }

  private void mark(Mark mark, int p, int m, String detail) throws IOException {
    run.marks[mark.ordinal()]++;
    for (Timeline timeline : timelines) {
      timeline.mark(now, mark, p, m, detail);
    }
  }

  private void sampleStates() throws IOException {
    sample(Timeline.RUNNABLE, inState[State.RUNNABLE.ordinal()]);
    sample(Timeline.IN_SYSCALLS, inState[State.SYSCALL.ordinal()]);
  }

  private void sample(int counter, long value) throws IOException {
    if (!timelines.isEmpty() && counters.getOrDefault(counter, 0L) != value) {
      counters.put(counter, value);
      for (Timeline timeline : timelines) {
        timeline.sample(now, counter, value);
      }
    }
  }

  private void end(boolean damaged) throws IOException {
    run.duration = now;
    for (Routine g : run.routines) {
      account(g, "the trace ends");
    }
    if (damaged) {
      run.caveats.add("The file is damaged. It is read up to the first bad block.");
    } else if (ending == NONE) {
      run.caveats.add("The trace was cut short. It is read up to its last whole block.");
    } else if (ending == Format.AT_LIMIT) {
      run.caveats.add("The trace stopped at its size limit, before the program ended.");
    }
    if (lost > 0) {
      run.caveats.add(
          "The recorder lost " + Run.counted(lost, "event") + ", so the figures are inexact.");
    }
    if (unknown > 0) {
      run.caveats.add("Skipped " + Run.counted(unknown, "event") + " from a later gmp.");
    }
  }
}
