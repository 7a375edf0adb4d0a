package gmp.agent.diagnostics.trace;

import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadFiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Glimpse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Looks at the Gs that are on Ms. The scheduler takes them all to be running or in system calls,
 * and has no word of a wait inside the JVM, such as for a contended monitor, or of its end.
 */
final class MSampler {
  /** Looks in a row that find the same CPU time, for a G to count as stalled. */
  private static final int LOOKS_TO_STALL = 10;

  /** A G that computes has its stack read once it has run for this long since the last time. */
  private static final long RUN_A_SAMPLE = 15_000_000;

  /** A sample after a long gap, such as a collection's pause, must not outvote all the others. */
  private static final long MOST_A_SAMPLE = 2 * RUN_A_SAMPLE;

  private static final int MOST_RUNNERS = 4096;

  private final Buffers buffers;
  private final Tracer tracer;
  private final Causes causes;
  private final Sites sites;
  private final SplittableRandom random = new SplittableRandom();

  /** By the M's id. */
  private Map<Integer, Sighting> last = new HashMap<>();

  /** By the G's id, the time for which it has been seen to compute and no stack has answered. */
  private final Map<Long, Long> unexplained = new HashMap<>();

  private long lastLook;

  MSampler(Buffers buffers, Tracer tracer, Causes causes, Sites sites) {
    this.buffers = buffers;
    this.tracer = tracer;
    this.causes = causes;
    this.sites = sites;
  }

  /** Records what has changed since the last look. */
  void look() {
    buffers.record(Buffers.NO_P, Format.LOOK, 0, 0, 0, 0, 0, null);
    Map<Integer, Sighting> all = new HashMap<>();
    for (Glimpse glimpse : Glimpse.all(Installed.scheduler())) {
      Sighting before = last.get(glimpse.m());
      Sighting now = before != null && before.goesOnIn(glimpse) ? before : new Sighting(glimpse);
      update(now, glimpse);
      all.put(glimpse.m(), now);
    }
    last = all;
  }

  private void update(Sighting sighting, Glimpse glimpse) {
    int doing = sighting.doing;
    int reason = sighting.reason;
    int p = sighting.glimpse.p();
    sighting.glimpse = glimpse;
    sighting.looks++;
    classify(sighting);
    boolean changed = doing != sighting.doing || reason != sighting.reason;
    if (changed || p != glimpse.p() || sighting.generation != tracer.generation()) {
      sighting.generation = tracer.generation();
      sighting.sampled = false;
      buffers.record(
          Buffers.NO_P,
          Format.GO_SEEN,
          glimpse.g(),
          glimpse.m(),
          glimpse.p() + 1L,
          sighting.doing,
          sighting.reason,
          null);
      tracer.introduce(Buffers.NO_P, glimpse.g(), glimpse.fiber());
    }
  }

  private void classify(Sighting sighting) {
    Glimpse glimpse = sighting.glimpse;
    Thread.State state = ((ThreadFiber) glimpse.fiber()).state();
    boolean waits = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    if (glimpse.inSyscall()) {
      Object monitor = causes.waitingOn(glimpse.fiber());
      int wait = monitor instanceof Thread ? Causes.JOIN : Causes.OBJECT_WAIT;
      // A thread that has been notified is blocked, but has yet to leave its wait.
      waits |= monitor != null || sighting.doing == Format.SEEN_WAITING_IN_CALL;
      sighting.doing = waits ? Format.SEEN_WAITING_IN_CALL : Format.SEEN_IN_CALL;
      sighting.reason = waits ? wait : Causes.SYSCALL;
    } else if (state == Thread.State.BLOCKED || (waits && sighting.looks > 1)) {
      // At the first look, a G that seems to wait has more likely parked since the glimpse.
      sighting.doing = Format.SEEN_WAITING;
      sighting.reason = waits ? Causes.OBJECT_WAIT : Causes.MONITOR;
    } else {
      long cpu = glimpse.p() < 0 && sighting.looks > 1 ? glimpse.thread().cpuNanos() : -1;
      sighting.looksStalled = cpu >= 0 && cpu == sighting.cpu ? sighting.looksStalled + 1 : 0;
      sighting.cpu = cpu;
      boolean stalled = sighting.looksStalled >= LOOKS_TO_STALL;
      sighting.doing = stalled ? Format.SEEN_WAITING : Format.SEEN_RUNNING;
      sighting.reason = stalled ? Causes.STALLED : 0;
    }
  }

  /** Whether the last look found no G that waits inside the JVM or has computed for long. */
  boolean isCalm() {
    for (Sighting sighting : last.values()) {
      if (sighting.doing == Format.SEEN_WAITING
          || (sighting.doing == Format.SEEN_RUNNING && sighting.looks > 1)) {
        return false;
      }
    }
    return true;
  }

  /** Reads the stacks of some of the Gs that the last look found. */
  void readStacks() {
    long period = buffers.now() - lastLook;
    lastLook += period;
    if (unexplained.size() > MOST_RUNNERS) {
      unexplained.clear();
    }
    Glimpse runner = null;
    long most = RUN_A_SAMPLE;
    List<Sighting> waiters = new ArrayList<>();
    for (Sighting sighting : last.values()) {
      Glimpse glimpse = sighting.glimpse;
      boolean lasts = sighting.looks > 1;
      if (sighting.doing != Format.SEEN_RUNNING) {
        boolean isBriefCall = glimpse.inSyscall() && glimpse.p() >= 0 && !lasts;
        if (!sighting.sampled && !isBriefCall) {
          waiters.add(sighting);
        }
      } else if (lasts || glimpse.ranWholeSlice()) {
        long nanos = unexplained.getOrDefault(glimpse.g(), 0L) + period;
        unexplained.put(glimpse.g(), nanos);
        if (nanos > most) {
          most = nanos;
          runner = glimpse;
        }
      }
    }
    if (runner != null
        && sites.sampleRunner(
            runner.g(), (ThreadFiber) runner.fiber(), Math.min(most, MOST_A_SAMPLE))) {
      unexplained.remove(runner.g());
    }
    int first = random.nextInt(waiters.size() + 1);
    for (int i = 0; i < Math.min(waiters.size(), WaiterSampler.MOST_READS); i++) {
      readWaiter(waiters.get((first + i) % waiters.size()));
    }
  }

  private void readWaiter(Sighting sighting) {
    Glimpse glimpse = sighting.glimpse;
    ThreadFiber fiber = (ThreadFiber) glimpse.fiber();
    if (!sighting.isStillSo()) {
      return;
    }
    List<StackTraceElement> frames = sites.read(fiber, Sites.kindOf(sighting.reason, 0));
    if (!frames.isEmpty() && sighting.isStillSo()) {
      sighting.sampled = true;
      var unused =
          sites.waitedAt(glimpse.g(), fiber, sighting.reason, 0, causes.waitingOn(fiber), frames);
    }
  }

  /** One G on one M, for as long as it makes no switch or system call. */
  private static final class Sighting {
    Glimpse glimpse;
    int doing = -1;
    int reason;
    int generation;
    int looks;
    int looksStalled;
    long cpu = -1;
    boolean sampled;

    Sighting(Glimpse glimpse) {
      this.glimpse = glimpse;
    }

    boolean goesOnIn(Glimpse next) {
      return next.g() == glimpse.g()
          && next.progress() == glimpse.progress()
          && next.inSyscall() == glimpse.inSyscall();
    }

    boolean isStillSo() {
      G g = glimpse.fiber().g();
      return g != null
          && g.state() == (glimpse.inSyscall() ? GState.SYSCALL : GState.RUNNING)
          && (reason != Causes.MONITOR
              || ((ThreadFiber) glimpse.fiber()).state() == Thread.State.BLOCKED);
    }
  }
}
