package gmp.agent.diagnostics.incident;

import gmp.agent.diagnostics.inspect.Observers;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.Internals;
import gmp.runtime.OsThread;
import gmp.runtime.Scheduler;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the code behind each incident and tells the listeners. With none, it costs nothing. */
public final class Incidents implements Runnable {
  private static final long ROUND = 10_000_000;

  /** Reading stacks may take one part in this many of the time. */
  private static final int TIME_SHARE = 400;

  private static volatile @Nullable Incidents instance;

  /** Called on one of gmp's own threads, where it may block and load classes. */
  public interface Listener {
    /** An incident whose stack is known has lasted {@code nanos} more, and may still go on. */
    default void lasted(Incident incident, long nanos) {}

    /** An incident is over, whether or not its stack was seen. */
    default void ended(Incident incident) {}
  }

  private final Scheduler scheduler;
  private final IncidentWatcher watcher;
  private final OsThread thread;

  /** Replaced under the class's lock. */
  private volatile List<Listener> listeners = List.of();

  /** Whether the last round found nothing to do. */
  private volatile boolean quiet;

  // The rest is guarded by this object's lock, which no G takes.
  private List<Incident> unfinished = new ArrayList<>();
  private final Allowance allowance = new Allowance();

  private Incidents() {
    Internals.initialize(List.of(Incident.class));
    scheduler = Installed.scheduler();
    watcher = new IncidentWatcher(scheduler);
    thread = Installed.platform().newThread("gmp-incidents", null, this);
  }

  /** Adds a listener, or removes it. Incidents are watched for as long as there is one. */
  public static synchronized void listen(Listener listener, boolean wanted) {
    Incidents running = instance;
    if (running == null && !wanted) {
      return;
    }
    Incidents incidents = running == null ? new Incidents() : running;
    List<Listener> next = new ArrayList<>(incidents.listeners);
    next.remove(listener);
    if (wanted) {
      next.add(listener);
    }
    incidents.listeners = next;
    if (running == null) {
      incidents.thread.launch();
    }
    instance = next.isEmpty() ? null : incidents;
    Observers.set(incidents.scheduler, incidents.watcher, !next.isEmpty());
    incidents.thread.wake();
  }

  /** Reports now what the next round would. Only a thread that is no G may call this. */
  public static void catchUp() {
    Incidents running = instance;
    if (running != null) {
      running.round();
    }
  }

  @Override
  public void run() {
    while (!listeners.isEmpty()) {
      try {
        round();
        if (quiet && !listeners.isEmpty()) {
          watcher.awaitIncident(thread);
        }
      } catch (OutOfMemoryError full) {
        // Some incidents go unreported.
      }
      thread.parkFor(ROUND);
    }
    round();
  }

  /** Reports what has happened since the last round. */
  private synchronized void round() {
    long now = scheduler.now();
    allowance.earn(TIME_SHARE);
    watcher.beginRound();
    List<Incident> all = unfinished;
    unfinished = new ArrayList<>();
    for (Incident fresh = watcher.opened.take(); fresh != null; fresh = watcher.opened.take()) {
      all.add(fresh);
    }
    quiet = all.isEmpty();
    for (Incident incident : all) {
      boolean over = incident.ended != 0;
      // A G that blocks stays where it is, and one that runs moves on.
      boolean moves = incident.kind == Incident.LONG_SLICE && !over && isDue(incident, now);
      if (incident.frames.isEmpty() || moves) {
        locate(incident, over);
      }
      account(incident, over, now);
      if (over) {
        for (Listener listener : listeners) {
          listener.ended(incident);
        }
      } else if (listeners.isEmpty()) {
        incident.ended = now; // Nobody will see the real end.
      } else if (incident.fiber.g() != null) {
        unfinished.add(incident);
      }
    }
  }

  /** One that goes on is reported whenever its age has doubled, since it may never end. */
  private void account(Incident incident, boolean over, long now) {
    long age = (over ? incident.ended : now) - incident.began;
    if (!incident.frames.isEmpty() && (over || isDue(incident, now))) {
      for (Listener listener : listeners) {
        listener.lasted(incident, Math.max(0, age - incident.reportedNanos));
      }
      incident.reportedNanos = age;
    }
  }

  private static boolean isDue(Incident incident, long now) {
    return now - incident.began >= 2 * incident.reportedNanos;
  }

  private void locate(Incident incident, boolean over) {
    Throwable marker = over ? incident.marker : null;
    boolean spent = allowance.isSpent();
    if (over ? marker == null || (spent && !incident.isNotable()) : spent) {
      return;
    }
    long began = System.nanoTime();
    List<StackTraceElement> frames =
        marker != null ? Stacks.of(marker) : Stacks.of(incident.fiber.thread());
    // A stack read from outside counts only if the incident outlasted the reading.
    if (!frames.isEmpty() && (over || incident.ended == 0)) {
      incident.frames = frames;
    }
    allowance.spendSince(began);
  }
}
