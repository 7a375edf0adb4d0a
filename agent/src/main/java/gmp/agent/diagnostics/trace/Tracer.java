package gmp.agent.diagnostics.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.inspect.Notes;
import gmp.agent.engine.Installed;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.M;
import gmp.runtime.Observer;
import gmp.runtime.P;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import gmp.runtime.WaitReason;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the scheduler does into trace events.
 *
 * <p>A trace may begin at the start of any <em>generation</em>. So, as in Go, a G is introduced
 * before its first event in each: it is named, and if it has been waiting, so is its wait.
 */
final class Tracer implements Observer {
  private static final int LONGEST_NAME = 200;

  /** Notes outlive a tracer, so no two tracers use one number. */
  private static final AtomicInteger GENERATIONS = new AtomicInteger();

  private final Scheduler scheduler = Installed.scheduler();
  private final Buffers buffers;
  private final Causes causes;
  private final int firstGeneration = GENERATIONS.incrementAndGet();
  private volatile int generation = firstGeneration;

  Tracer(Buffers buffers, Causes causes) {
    this.buffers = buffers;
    this.causes = causes;
    // This links the code that records, before scheduler code needs it.
    buffers.record(Buffers.NO_P, Format.LOOK, 0, 0, 0, 0, 0, null);
    var unused = encode("\u0100", LONGEST_NAME);
  }

  int generation() {
    return generation;
  }

  void beginGeneration() {
    generation = GENERATIONS.incrementAndGet();
  }

  @Override
  public void created(G g, @Nullable G creator) {
    Fiber fiber = g.fiber();
    if (fiber != null) {
      name(place(Installed.currentM()), Format.GO_CREATE, g.id(), fiber, fiber.creatorId());
    }
  }

  @Override
  public void readied(G g) {
    M m = Installed.currentM();
    Fiber fiber = g.fiber();
    if (fiber != null
        && fiber.notes instanceof Notes notes
        && notes.tracedGeneration != generation
        && notes.tracedGeneration >= firstGeneration) {
      introduceWaiter(place(m), g, fiber, notes);
    }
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
  public void stopped(M m, G g, SwitchReason why, @Nullable WaitReason wait, boolean inPlace) {
    int place = place(m);
    Fiber fiber = g.fiber();
    if (fiber == null) {
      return;
    }
    introduce(place, g.id(), fiber);
    if (wait != null) {
      blocked(m, g, fiber, wait, inPlace);
    } else if (why == SwitchReason.EXIT) {
      record(place, Format.GO_DESTROY, g.id(), 0, 0);
    } else {
      int unasked = why == SwitchReason.NO_P ? Format.LOST_P : Format.YIELDED;
      int how = why == SwitchReason.PREEMPT ? Format.PREEMPTED : unasked;
      record(place, Format.GO_STOP, g.id(), how, 0);
    }
  }

  private void blocked(M m, G g, Fiber fiber, WaitReason wait, boolean inPlace) {
    Object object = causes.objectOf(fiber, wait);
    int reason = Causes.reasonOf(wait, object);
    int key = Causes.keyOf(object);
    if (fiber.notes instanceof Notes notes) {
      notes.tracedReason = reason;
      notes.tracedObject = key;
      if (notes.tracedPlace != null) {
        notes.tracedPlace = null;
      }
    }
    boolean timed = wait != WaitReason.MONITOR && m.hasDeadline();
    long timeOut = timed ? Math.max(1, m.deadline() - scheduler.now()) : 0;
    int flags = g.isLocked() ? Format.LOCKED : inPlace ? Format.PINNED : 0;
    buffers.record(place(m), Format.GO_BLOCK, g.id(), reason, flags, key, timeOut, null);
  }

  @Override
  public void syscallEntered(M m, G g) {
    Fiber fiber = g.fiber();
    Object monitor = fiber == null ? null : causes.waitingOn(fiber);
    int reason = monitor == null ? 0 : Causes.reasonOf(WaitReason.MONITOR, monitor);
    record(place(m), Format.GO_SYSCALL_BEGIN, g.id(), reason, 0);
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

  /** Introduces a G that may have no event of its own. Not for scheduler code. */
  void introduce(Fiber fiber) {
    G g = fiber.g();
    if (g == null) {
      return;
    }
    Notes notes = Notes.of(fiber);
    WaitReason wait = g.waitReason();
    if (wait == null) {
      introduce(Buffers.NO_P, g.id(), fiber);
    } else if (notes.tracedGeneration != generation) {
      if (notes.tracedGeneration < firstGeneration) {
        Object object = causes.objectOf(fiber, wait);
        notes.tracedReason = Causes.reasonOf(wait, object);
        notes.tracedObject = Causes.keyOf(object);
        notes.tracedPlace = null;
      }
      introduceWaiter(Buffers.NO_P, g, fiber, notes);
    }
  }

  /** Names a G, unless this generation has its present name. */
  @SuppressWarnings("ReferenceEquality") // A name that is equal but new costs one more event.
  void introduce(int place, long g, Fiber fiber) {
    if (!(fiber.notes instanceof Notes notes)
        || notes.tracedGeneration != generation
        || notes.tracedName != fiber.thread().getName()) {
      name(place, Format.GO_NAME, g, fiber, 0);
    }
  }

  private void introduceWaiter(int place, G g, Fiber fiber, Notes notes) {
    try {
      long where = notes.tracedPlace instanceof Definitions.Entry entry ? entry.id : 0;
      int flags = g.isLocked() ? Format.LOCKED : g.isPinned() ? Format.PINNED : 0;
      byte[] name = takeName(fiber);
      int reason = notes.tracedReason;
      buffers.record(
          place, Format.GO_WAITING, g.id(), reason, notes.tracedObject, where, flags, name);
    } catch (OutOfMemoryError full) {
      // A reader takes a G's first event for its creation.
    }
  }

  private void name(int place, int type, long g, Fiber fiber, long creator) {
    try {
      buffers.record(place, type, g, creator, 0, 0, 0, takeName(fiber));
    } catch (OutOfMemoryError full) {
      // The G goes without a name for now.
    }
  }

  private byte[] takeName(Fiber fiber) {
    Notes notes = Notes.of(fiber);
    String name = fiber.thread().getName();
    notes.tracedName = name;
    notes.tracedGeneration = generation;
    return encode(name, LONGEST_NAME);
  }

  private void record(int place, int type, long a, long b, long c) {
    buffers.record(place, type, a, b, c, 0, 0, null);
  }

  /** At most {@code longest} chars of the text, and never half of a surrogate pair. */
  static byte[] encode(String text, int longest) {
    int end = Math.min(text.length(), longest);
    boolean splits = end < text.length() && Character.isLowSurrogate(text.charAt(end));
    return text.substring(0, splits ? end - 1 : end).getBytes(UTF_8);
  }

  private static int place(@Nullable M m) {
    P p = m == null ? null : m.lastP();
    return p == null ? Buffers.NO_P : p.id();
  }
}
