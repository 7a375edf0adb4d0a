package gmp.agent.diagnostics.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.incident.Incident;
import gmp.agent.diagnostics.incident.Incidents;
import gmp.agent.diagnostics.inspect.Notes;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.M;
import gmp.runtime.Observer;
import gmp.runtime.P;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import gmp.runtime.WaitReason;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns what the scheduler does into trace events. */
final class Tracer implements Observer, Incidents.Listener {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_STACK = 8000;
  private static final int MOST_STACKS_REMEMBERED = 1000;

  private final Engine engine;
  private final Scheduler scheduler;
  private final Buffers buffers;

  // Guarded by the lock under which listeners are told of incidents.
  private final Map<String, Long> stackIds = new HashMap<>();
  private long lastStackId;

  Tracer(Engine engine, Buffers buffers) {
    this.engine = engine;
    this.scheduler = Installed.scheduler();
    this.buffers = buffers;
  }

  /** Describes the run. This also links the code that records, before scheduler code needs it. */
  void begin() {
    buffers.record(
        Buffers.NO_P,
        Format.BEGIN,
        scheduler.procs(),
        engine.options().sliceNanos(),
        System.currentTimeMillis(),
        0,
        0,
        encode(engine.name() + "\n" + System.getProperty("java.version"), LONGEST_NAME));
    for (WaitReason reason : WaitReason.values()) {
      record(Buffers.NO_P, Format.REASON, reason.ordinal(), 0, reason.label(), LONGEST_NAME);
    }
  }

  @Override
  public void created(G g, @Nullable G creator) {
    Fiber fiber = g.fiber();
    if (fiber != null) {
      name(place(Installed.currentM()), Format.GO_CREATE, g, fiber, fiber.creatorId());
    }
  }

  @Override
  public void readied(G g) {
    M m = Installed.currentM();
    G waker = m == null ? null : m.runningG();
    record(place(m), Format.GO_UNBLOCK, g.id(), waker == null ? 0 : waker.id(), 0);
  }

  @Override
  public void started(M m, P p, G g) {
    int global = scheduler.globalQueueLength();
    buffers.record(p.id(), Format.GO_START, g.id(), m.id(), p.id(), p.queueLength(), global, null);
  }

  @Override
  public void startedWithoutP(M m, G g) {
    record(place(m), Format.GO_START_DETACHED, g.id(), m.id(), 0);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A name that is equal but new costs one more event.
  public void stopped(M m, G g, SwitchReason why, @Nullable WaitReason wait, boolean inPlace) {
    int place = place(m);
    Fiber fiber = g.fiber();
    if (fiber != null
        && fiber.notes instanceof Notes notes
        && notes.tracedName != fiber.thread().getName()) {
      name(place, Format.GO_NAME, g, fiber, 0);
    }
    if (wait != null) {
      int flags = g.isLocked() ? Format.LOCKED : inPlace ? Format.PINNED : 0;
      record(place, Format.GO_BLOCK, g.id(), wait.ordinal(), flags);
    } else if (why == SwitchReason.EXIT) {
      record(place, Format.GO_DESTROY, g.id(), 0, 0);
    } else {
      int unasked = why == SwitchReason.NO_P ? Format.LOST_P : Format.YIELDED;
      record(
          place,
          Format.GO_STOP,
          g.id(),
          why == SwitchReason.PREEMPT ? Format.PREEMPTED : unasked,
          0);
    }
  }

  @Override
  public void syscallEntered(M m, G g) {
    record(place(m), Format.GO_SYSCALL_BEGIN, g.id(), 0, 0);
  }

  @Override
  public void syscallExited(M m, G g) {
    record(place(m), Format.GO_SYSCALL_END, g.id(), 0, 0);
  }

  @Override
  public void handedOff(P p, M m, boolean inSyscall) {
    record(p.id(), inSyscall ? Format.HANDOFF : Format.RETAKE, p.id(), m.id(), 0);
  }

  @Override
  public void stole(P thief, P victim, int count) {
    int left = victim.queueLength();
    buffers.record(thief.id(), Format.STEAL, thief.id(), victim.id(), count, left, 0, null);
  }

  @Override
  public void worldStopped(long nanos) {
    record(Buffers.NO_P, Format.STW_BEGIN, nanos, 0, 0);
  }

  @Override
  public void worldStarted(int procs) {
    record(Buffers.NO_P, Format.STW_END, procs, 0, 0);
  }

  @Override
  public void lasted(Incident incident, long nanos) {
    String text = incident.code() + "\n" + incident.stack();
    Long id = stackIds.get(text);
    if (id == null) {
      if (stackIds.size() == MOST_STACKS_REMEMBERED) {
        stackIds.clear();
      }
      id = ++lastStackId;
      stackIds.put(text, id);
      record(Buffers.NO_P, Format.STACK, id, 0, text, LONGEST_STACK);
    }
    int blocking =
        incident.kind == Incident.PINNED ? Format.SITE_OF_PINNING : Format.SITE_OF_HANDOFF;
    int kind = incident.kind == Incident.LONG_SLICE ? Format.SITE_OF_LONG_SLICE : blocking;
    buffers.record(Buffers.NO_P, Format.GO_SITE, incident.goroutine, kind, id, nanos, 0, null);
  }

  private void name(int place, int type, G g, Fiber fiber, long creator) {
    try {
      String name = fiber.thread().getName();
      Notes.of(fiber).tracedName = name;
      record(place, type, g.id(), creator, name, LONGEST_NAME);
    } catch (OutOfMemoryError full) {
      // A reader takes a G's first event for its creation.
    }
  }

  private void record(int place, int type, long a, long b, long c) {
    buffers.record(place, type, a, b, c, 0, 0, null);
  }

  private void record(int place, int type, long a, long b, String text, int longest) {
    buffers.record(place, type, a, b, 0, 0, 0, encode(text, longest));
  }

  private static byte[] encode(String text, int longest) {
    return text.substring(0, Math.min(text.length(), longest)).getBytes(UTF_8);
  }

  private static int place(@Nullable M m) {
    P p = m == null ? null : m.lastP();
    return p == null ? Buffers.NO_P : p.id();
  }
}
