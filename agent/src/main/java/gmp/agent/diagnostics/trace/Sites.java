package gmp.agent.diagnostics.trace;

import gmp.agent.diagnostics.incident.Allowance;
import gmp.agent.diagnostics.incident.Incident;
import gmp.agent.diagnostics.incident.Incidents;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.diagnostics.sight.Stack;
import gmp.agent.engine.ThreadFiber;
import gmp.runtime.Fiber;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and records the stacks that say where Gs run and wait. Reading every one would cost more
 * than the switches themselves. While time is short it goes to the kinds of wait that have had the
 * fewest samples, so that a crowd of idle threads cannot hide a convoy.
 */
final class Sites implements Incidents.Listener {
  /** The counts of samples are halved this often. */
  private static final long PERIOD = 2_000_000_000;

  /** For the stacks of waits. */
  final Allowance allowance = new Allowance();

  /** A hog's line takes many samples to find, and a crowd of waits must not use them up. */
  private final Allowance forRunners = new Allowance();

  private final Buffers buffers;
  private final Definitions stacks;
  private final Definitions places;

  // These belong to the sampler.
  private final Map<Long, Integer> taken = new HashMap<>();
  private final MonitorNames monitors = new MonitorNames();
  private long periodBegan;

  Sites(Buffers buffers) {
    this.buffers = buffers;
    stacks = new Definitions(buffers, Format.STACK);
    places = new Definitions(buffers, Format.PLACE);
  }

  void addDefinitionsTo(List<Block> opening, long time) {
    stacks.addTo(opening, time);
    places.addTo(opening, time);
  }

  /** Earns one part in {@code share} of the time since the last call. */
  void beginRound(int share) {
    allowance.earn(share);
    forRunners.earn(share);
    if (buffers.now() - periodBegan >= PERIOD) {
      periodBegan = buffers.now();
      for (Iterator<Map.Entry<Long, Integer>> all = taken.entrySet().iterator(); all.hasNext(); ) {
        Map.Entry<Long, Integer> each = all.next();
        if (each.setValue(each.getValue() / 2) < 2) {
          all.remove();
        }
      }
      monitors.clear();
    }
  }

  static long kindOf(int reason, int key) {
    return (long) reason << Integer.SIZE | key;
  }

  /** A waiting fiber's stack; empty if there is no time for another of this kind. */
  List<StackTraceElement> read(Fiber fiber, long kind) {
    int had = taken.getOrDefault(kind, 0);
    if (!allowance.affords(had)) {
      return List.of();
    }
    taken.put(kind, had + 1);
    long began = System.nanoTime();
    List<StackTraceElement> frames = Stacks.of(fiber.thread());
    allowance.spendSince(began);
    return frames;
  }

  /** Records that the G was waiting at these frames, and returns their place. */
  Definitions.Entry waitedAt(
      long g,
      Fiber fiber,
      int reason,
      int key,
      @Nullable Object object,
      List<StackTraceElement> frames) {
    long began = System.nanoTime();
    Stack stack = new Stack(frames);
    boolean contended = reason == Causes.LOCK || reason == Causes.MONITOR;
    boolean idle = stack.takesTask && !contended;
    String type = object == null ? "" : typeOf(object);
    int identity = object != null && Causes.hasIdentity(object) ? key : 0;
    if (reason == Causes.MONITOR) {
      MonitorNames.Name name = monitors.at(stack.line(), fiber.thread());
      type = name.type();
      identity = name.identity();
    }
    String text = type.replace('\n', ' ') + "\n" + describe(frames);
    Definitions.Entry place =
        places.define(text, stack.joins && !contended ? Causes.JOIN : reason, idle ? 1 : 0);
    buffers.record(Buffers.NO_P, Format.GO_PLACE, g, reason, key, place.id, identity, null);
    allowance.spendSince(began);
    return place;
  }

  /** Records where the G runs, as standing for this much time. False means that it could not. */
  boolean sampleRunner(long g, ThreadFiber fiber, long nanos) {
    // A G that runs is a kind of its own, which no kind of wait can equal.
    int had = taken.getOrDefault(-g, 0);
    if (!forRunners.affords(had)) {
      return false;
    }
    taken.put(-g, had + 1);
    long began = System.nanoTime();
    List<StackTraceElement> frames = Stacks.of(fiber.thread());
    boolean runs = !frames.isEmpty() && fiber.state() == Thread.State.RUNNABLE;
    if (runs) {
      site(g, Format.SITE_OF_RUNNING, describe(frames), nanos);
    }
    forRunners.spendSince(began);
    return runs;
  }

  @Override
  public void lasted(Incident incident, long nanos) {
    int blocking =
        incident.kind == Incident.PINNED ? Format.SITE_OF_PINNING : Format.SITE_OF_HANDOFF;
    int kind = incident.kind == Incident.LONG_SLICE ? Format.SITE_OF_LONG_SLICE : blocking;
    site(incident.goroutine, kind, incident.code() + "\n" + incident.stack(), nanos);
  }

  private void site(long g, int kind, String text, long nanos) {
    long stack = stacks.define(text, 0, 0).id;
    buffers.record(Buffers.NO_P, Format.GO_SITE, g, kind, stack, nanos, 0, null);
  }

  private static String describe(List<StackTraceElement> frames) {
    return Incident.codeOf(frames) + "\n" + Incident.textOf(frames);
  }

  /**
   * A lock of the JDK's parks on an object inside it, whose class the program has never heard of.
   */
  private static String typeOf(Object object) {
    String name = object.getClass().getName();
    int inner = name.indexOf('$');
    return name.startsWith("java.") && inner > 0 && name.endsWith("Sync")
        ? name.substring(0, inner)
        : name;
  }
}
