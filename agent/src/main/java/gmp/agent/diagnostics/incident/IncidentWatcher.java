package gmp.agent.diagnostics.incident;

import gmp.agent.diagnostics.inspect.Notes;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.M;
import gmp.runtime.Observer;
import gmp.runtime.OsThread;
import gmp.runtime.P;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import gmp.runtime.WaitReason;
import org.jspecify.annotations.Nullable;

/** Opens and closes incidents, in scheduler code. */
final class IncidentWatcher implements Observer {
  private static final int MARKERS_PER_ROUND = 2;

  final Mailbox<Incident> opened = new Mailbox<>(4096);
  private final Scheduler scheduler;

  /** An earlier watcher may have noted the start of a call, and not seen its end. */
  private final long since;

  /** Stack walks made in this round, by kind and by whether notable. Races only blur the limit. */
  private final int[] markers = new int[2 * Incident.KINDS];

  private volatile @Nullable OsThread sleeper;

  IncidentWatcher(Scheduler scheduler) {
    this.scheduler = scheduler;
    since = scheduler.now();
  }

  /** Sleeps until an incident opens. */
  void awaitIncident(OsThread self) {
    sleeper = self;
    if (opened.isEmpty()) {
      self.parkFor(Scheduler.NEVER);
    }
    sleeper = null;
  }

  void beginRound() {
    for (int i = 0; i < markers.length; i++) {
      markers[i] = 0;
    }
  }

  @Override
  public void sliceExpired(P p, M m, long nanos) {
    G g = m.peekG();
    if (g != null && incidentOf(g) == null) {
      openFromOutside(Incident.LONG_SLICE, m, g, nanos);
    }
  }

  @Override
  public void handedOff(P p, M m, boolean inSyscall) {
    G g = m.peekG();
    if (g == null) {
      return;
    }
    if (inSyscall) {
      close(g, false);
      openFromOutside(Incident.HANDOFF, m, g, 0);
    } else if (incidentOf(g) == null) {
      openFromOutside(Incident.LONG_SLICE, m, g, 0);
    }
  }

  @Override
  public void preempting(M m, G g) {
    close(g, isIn(g, Incident.LONG_SLICE));
  }

  /**
   * A G that has no P is not handed off. It may make many short calls, so only the time is noted.
   */
  @Override
  public void syscallEntered(M m, G g) {
    Fiber fiber = g.fiber();
    if (fiber != null && !m.hasLoan()) {
      close(g, false);
      try {
        Notes.of(fiber).callBegan = scheduler.now();
      } catch (OutOfMemoryError full) {
        // The call goes unreported.
      }
    }
  }

  @Override
  public void syscallExited(M m, G g) {
    Fiber fiber = g.fiber();
    if (fiber != null && fiber.notes instanceof Notes notes && notes.callBegan != 0) {
      long age = notes.callBegan < since ? 0 : scheduler.now() - notes.callBegan;
      notes.callBegan = 0;
      if (age >= Incident.NOTABLE_NANOS && !isIn(g, Incident.HANDOFF)) {
        close(g, false);
        open(Incident.HANDOFF, g, age);
      }
    }
    if (isIn(g, Incident.HANDOFF)) {
      close(g, m.runningG() == g);
    }
  }

  @Override
  public void stopped(M m, G g, SwitchReason why, @Nullable WaitReason wait, boolean inPlace) {
    close(g, false);
    if (wait != null && inPlace && !g.isLocked()) {
      open(Incident.PINNED, g, 0);
    }
  }

  /** A pinned G starts again on its own stack, still in the call that waited. */
  @Override
  public void started(M m, P p, G g) {
    if (incidentOf(g) != null) {
      close(g, isIn(g, Incident.PINNED));
    }
  }

  /** The G may have left its M meanwhile, and then nothing of its own would end the incident. */
  private void openFromOutside(int kind, M m, G g, long age) {
    Incident incident = open(kind, g, age);
    int state = g.state();
    if (incident != null
        && (m.peekG() != g || (state != GState.RUNNING && state != GState.SYSCALL))) {
      incident.ended = scheduler.now();
    }
  }

  private @Nullable Incident open(int kind, G g, long age) {
    Fiber fiber = g.fiber();
    if (fiber == null) {
      return null;
    }
    try {
      Incident incident = new Incident(kind, g.id(), fiber, scheduler.now() - age);
      Notes notes = Notes.of(fiber);
      notes.incident = incident;
      if (opened.post(incident)) {
        OsThread asleep = sleeper;
        if (asleep != null) {
          asleep.wake();
        }
        return incident;
      }
      notes.incident = null;
    } catch (OutOfMemoryError full) {
      // The incident goes unreported.
    }
    return null;
  }

  private void close(G g, boolean onGuiltyStack) {
    Incident incident = incidentOf(g);
    if (incident == null) {
      return;
    }
    Notes.of(incident.fiber).incident = null;
    long now = scheduler.now();
    int quota = 2 * incident.kind + (incident.isNotable(now) ? 1 : 0);
    if (onGuiltyStack && markers[quota] < MARKERS_PER_ROUND) {
      markers[quota]++;
      try {
        incident.marker = new Throwable();
      } catch (OutOfMemoryError | StackOverflowError noRoom) {
        // It is reported without a stack.
      }
    }
    incident.ended = now;
  }

  private static boolean isIn(G g, int kind) {
    Incident incident = incidentOf(g);
    return incident != null && incident.kind == kind;
  }

  private static @Nullable Incident incidentOf(G g) {
    Fiber fiber = g.fiber();
    return fiber != null
            && fiber.notes instanceof Notes notes
            && notes.incident instanceof Incident incident
            && incident.ended == 0
        ? incident
        : null;
  }
}
