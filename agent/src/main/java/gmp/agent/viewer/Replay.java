package gmp.agent.viewer;

import static gmp.agent.viewer.Routine.NONE;

import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.Site;
import gmp.agent.viewer.Routine.State;
import gmp.agent.viewer.Timeline.Mark;
import gmp.agent.viewer.WaitBook.Place;
import gmp.agent.viewer.WaitBook.Wait;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows every G through a trace. An event puts its G in a state whatever state it was in, so lost
 * events and the races of sysmon and the sampler blur the figures and do no worse.
 */
final class Replay implements TraceReader.Visitor {
  private static final int MOST_PS = 1 << 16;

  private final Run run = new Run();
  private final Ledger ledger;
  private final Map<Long, Routine> byId = new HashMap<>();
  private final Map<Long, String> reasons = new HashMap<>();
  private final Map<Long, String[]> stacks = new HashMap<>();
  private final Map<Long, Place> places = new HashMap<>();

  /** The G that each P ran last, which may have left it since. */
  private final @Nullable Routine[] lastOnP = new Routine[MOST_PS];

  private long lost;
  private long unknown;
  private long ending = NONE;

  private Replay(List<Timeline> timelines) {
    ledger = new Ledger(run, timelines);
  }

  /** Plays a trace to the timelines, and finishes them. */
  static Run of(TraceReader trace, List<Timeline> timelines) throws IOException {
    Replay replay = new Replay(timelines);
    trace.replay(replay);
    replay.ledger.close();
    replay.run.addCaveats(trace.isDamaged(), replay.ending, replay.lost, replay.unknown);
    for (Timeline timeline : timelines) {
      timeline.finish(replay.run);
    }
    return replay.run;
  }

  @Override
  public void visit(EventCursor event) throws IOException {
    ledger.advanceTo(event.time);
    run.events++;
    switch ((int) Math.min(event.type, Integer.MAX_VALUE)) {
      case Format.BEGIN -> begin(event);
      case Format.FINISH -> ending = event.number(0);
      case Format.TICK -> {}
      case Format.LOST -> lost += event.number(0);
      case Format.REASON -> reasons.put(event.number(0), event.text());
      case Format.STACK -> stacks.put(event.number(0), event.lines(2));
      case Format.PLACE -> definePlace(event);
      case Format.GO_CREATE -> create(event);
      case Format.GO_NAME -> subject(event).name = event.text();
      case Format.GO_WAITING -> wasWaiting(event);
      case Format.GO_START -> start(event, event.below(MOST_PS, 2));
      case Format.GO_START_DETACHED -> start(event, NONE);
      case Format.GO_STOP -> stop(subject(event), event.number(1));
      case Format.GO_BLOCK -> block(event);
      case Format.GO_UNBLOCK -> unblock(subject(event), event.number(1));
      case Format.GO_DESTROY -> ledger.move(subject(event), State.DEAD, "ended");
      case Format.GO_SYSCALL_BEGIN -> enterCall(event);
      case Format.GO_SYSCALL_END -> leaveCall(subject(event));
      case Format.GO_SITE -> site(event);
      case Format.GO_PLACE -> sampled(event, event.number(4));
      case Format.GO_SEEN -> seen(event);
      case Format.LOOK -> {
        run.sampled = true;
        run.waits.look(ledger.now);
      }
      case Format.GROUP_USE ->
          run.addGroupUse(event.text(), event.number(0), event.number(1), event.number(2));
      case Format.GC_PAUSE -> pause(event);
      case Format.HANDOFF, Format.RETAKE -> takeP(event);
      case Format.STEAL -> steal(event);
      case Format.STW_BEGIN -> ledger.mark(Mark.WORLD_STOPPED, NONE, NONE, "");
      case Format.STW_END -> {
        setProcs(event);
        ledger.mark(Mark.WORLD_STARTED, NONE, NONE, "");
      }
      default -> unknown++;
    }
  }

  private void begin(EventCursor event) throws BadTrace {
    setProcs(event);
    run.sliceNanos = event.number(1);
    String[] lines = event.lines(3);
    run.engine = lines[0];
    run.jdk = lines[1];
  }

  private void setProcs(EventCursor event) throws BadTrace {
    ledger.procs = event.below(MOST_PS, 0);
    run.procs = Math.max(run.procs, ledger.procs);
  }

  private void definePlace(EventCursor event) {
    String[] lines = event.lines(3);
    boolean idle = event.number(2) != 0;
    places.put(event.number(0), new Place(reason(event, 1), idle, lines[0], lines[1], lines[2]));
  }

  private void create(EventCursor event) throws IOException {
    Routine g = subject(event);
    g.name = event.text();
    g.creator = event.number(1);
    g.created = true;
    if (!g.placed) {
      ledger.move(g, State.RUNNABLE, "");
    }
    wokenBy(g, g.creator);
  }

  /** If this is the first word of the G, it has been waiting since before the trace began. */
  private void wasWaiting(EventCursor event) throws IOException {
    Routine g = subject(event);
    g.name = event.text();
    if (!g.placed) {
      ledger.move(g, State.BLOCKED, "");
      g.born = 0;
      g.since = 0;
      g.reason = reason(event, 1);
      g.blockFlags = (int) event.number(4);
      g.wait = new Wait(g, g.reason, event.number(2), 0);
      sampled(event, 0);
    }
  }

  private void start(EventCursor event, int p) throws IOException {
    Routine g = subject(event);
    if (g.state == State.RUNNABLE && ledger.now - g.since > g.waitsForP.longest) {
      g.awaitedP = p;
    }
    g.runs += g.isOnM() ? 0 : 1;
    vacate(p, g);
    ledger.move(g, State.RUNNING, p == NONE ? "detached" : "got a P");
    occupy(g, event.below(Integer.MAX_VALUE, 1), p);
    if (p != NONE) {
      ledger.sample(Timeline.LOCAL_QUEUE + p, event.number(3));
      ledger.sample(Timeline.GLOBAL_QUEUE, event.number(4));
    }
  }

  private void vacate(int p, Routine next) throws IOException {
    Routine previous = p == NONE ? null : lastOnP[p];
    if (previous != null && previous != next && previous.p == p) {
      ledger.takeP(previous, "lost its P");
    }
  }

  private void occupy(Routine g, int m, int p) {
    g.m = m;
    g.p = p;
    if (p != NONE) {
      lastOnP[p] = g;
      run.procs = Math.max(run.procs, p + 1);
    }
  }

  private void stop(Routine g, long why) throws IOException {
    run.waits.end(g, ledger.now);
    if (why == Format.PREEMPTED) {
      g.preemptions++;
      ledger.mark(Mark.PREEMPTION, g.p, g.m, "G" + g.id);
      ledger.move(g, State.RUNNABLE, "preempted");
    } else if (why == Format.LOST_P) {
      ledger.move(g, State.RUNNABLE, "queued for a P");
    } else {
      ledger.move(g, State.RUNNABLE, "yielded");
      g.hogging.settle(run.sliceNanos);
    }
  }

  private void block(EventCursor event) throws IOException {
    Routine g = subject(event);
    String reason = reason(event, 1);
    int flags = (int) event.number(2);
    if ((flags & Format.PINNED) != 0) {
      ledger.mark(Mark.PINNED, g.p, g.m, "G" + g.id + ", " + reason);
    }
    ledger.move(g, State.BLOCKED, reason);
    g.reason = reason;
    g.blockFlags = flags;
    g.wait = new Wait(g, reason, event.number(3), ledger.now);
    ledger.timeOut(g, event.number(4));
  }

  private void unblock(Routine g, long waker) throws IOException {
    if (!g.placed || g.state != State.RUNNABLE) {
      ledger.move(g, State.RUNNABLE, "unknown");
      wokenBy(g, waker);
    }
  }

  private void wokenBy(Routine g, long id) {
    Routine waker = byId.get(id);
    if (waker != null && waker.isOnM()) {
      g.waker = waker;
      g.wakerP = waker.p;
      g.wakerM = waker.m;
    }
  }

  private void enterCall(EventCursor event) throws IOException {
    Routine g = subject(event);
    run.syscalls++;
    if (g.isOnM()) {
      beginCall(g);
      if (event.number(1) != 0) {
        waitInCall(g, reason(event, 1));
      }
    }
  }

  private void beginCall(Routine g) throws IOException {
    run.waits.end(g, ledger.now);
    ledger.move(g, State.SYSCALL, "entered a system call");
    g.inCall = true;
    g.wait = new Wait(g, Format.SYSCALL, 0, ledger.now);
  }

  /** The system call is a wait of Java's own, such as {@code Object.wait} on its M. */
  private void waitInCall(Routine g, String reason) throws IOException {
    if (g.wait != null && !g.heldOnM) {
      g.wait.relabel(reason);
      ledger.hold(g, reason);
    }
  }

  private void leaveCall(Routine g) throws IOException {
    g.inCall = false;
    if (g.isOnM()) {
      ledger.move(g, State.RUNNING, "returned");
    }
  }

  /** The sampler records this after the look, when the G may have moved on already. */
  private void seen(EventCursor event) throws IOException {
    Routine g = subject(event);
    int m = event.below(Integer.MAX_VALUE, 1);
    long doing = event.number(3);
    boolean inCall = doing == Format.SEEN_IN_CALL || doing == Format.SEEN_WAITING_IN_CALL;
    if (!g.placed) {
      int p = event.below(MOST_PS, 2) - 1;
      vacate(p, g);
      ledger.move(g, State.RUNNING, "");
      occupy(g, m, p);
      if (inCall) {
        beginCall(g);
      }
    }
    if (!g.isOnM() || g.m != m || g.inCall != inCall) {
      return;
    }
    String reason = reason(event, 4);
    if (doing == Format.SEEN_WAITING_IN_CALL) {
      waitInCall(g, reason);
    } else if (doing == Format.SEEN_WAITING && !(g.heldOnM && g.reason.equals(reason))) {
      run.waits.endAtLook(g, ledger.now);
      ledger.hold(g, reason);
      g.wait = new Wait(g, reason, 0, run.waits.betweenLooks);
      g.wait.sighted = true;
    } else if (doing == Format.SEEN_RUNNING && g.state != State.RUNNING) {
      run.waits.endAtLook(g, ledger.now);
      ledger.move(g, State.RUNNING, "went on");
    }
  }

  private void site(EventCursor event) {
    Routine g = byId.get(event.number(0));
    String[] stack = stacks.get(event.number(2));
    if (g != null && stack != null) {
      // Older traces give no time, so their samples count alike.
      g.sawAt(new Site(event.number(1), stack[0], stack[1]), Math.max(1, event.number(3)));
    }
  }

  private void sampled(EventCursor event, long identity) {
    Routine g = byId.get(event.number(0));
    Place place = places.get(event.number(3));
    if (g != null && place != null) {
      String reason = reason(event, 1);
      run.waits.sampled(g, reason, event.number(2), place, identity);
      if (g.heldOnM && g.inCall && g.reason.equals(reason)) {
        g.reason = place.reason(); // Only the stack tells a join from any other Object.wait.
      }
    }
  }

  private void pause(EventCursor event) {
    long ended = Math.max(0, ledger.now - event.number(1));
    long began = Math.max(0, ended - event.number(0));
    if (ended > 0) {
      run.pauses.add(new Run.Pause(began, ended - began, event.number(2), event.text()));
    }
  }

  /** Sysmon records this after the deed, when the G may have moved on already. */
  private void takeP(EventCursor event) throws IOException {
    int p = event.below(MOST_PS, 0);
    int m = event.below(Integer.MAX_VALUE, 1);
    boolean blocked = event.type == Format.HANDOFF;
    Routine g = lastOnP[p];
    String who = g != null && g.m == m ? "G" + g.id : "";
    ledger.mark(blocked ? Mark.HANDOFF : Mark.RETAKE, p, m, who);
    if (g == null || g.p != p || g.m != m) {
      return;
    }
    if (blocked && !g.heldOnM) {
      ledger.move(g, State.SYSCALL, "P handed off");
      g.p = NONE;
    } else {
      ledger.takeP(g, "P taken");
    }
    g.retakes += blocked ? 0 : 1;
  }

  private void steal(EventCursor event) throws IOException {
    int victim = event.below(MOST_PS, 1);
    ledger.mark(Mark.STEAL, event.below(MOST_PS, 0), NONE, event.number(2) + " from P" + victim);
    ledger.sample(Timeline.LOCAL_QUEUE + victim, event.number(3));
  }

  private String reason(EventCursor event, int index) {
    return reasons.getOrDefault(event.number(index), "waiting");
  }

  /** The G that an event is about, which begins here if the trace lacks its creation. */
  private Routine subject(EventCursor event) {
    Routine g = byId.get(event.number(0));
    if (g == null) {
      g = new Routine(event.number(0), run.routines.size(), ledger.now);
      byId.put(g.id, g);
      run.routines.add(g);
    }
    return g;
  }
}
