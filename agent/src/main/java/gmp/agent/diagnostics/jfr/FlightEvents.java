package gmp.agent.diagnostics.jfr;

import gmp.agent.diagnostics.incident.Incident;
import gmp.agent.diagnostics.incident.Incidents;
import gmp.agent.engine.Engine;
import gmp.agent.engine.LifeListener;
import gmp.agent.engine.ParkListener;
import java.util.HashSet;
import java.util.Set;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import org.jspecify.annotations.Nullable;

/** Commits an event for each notable incident, for as long as some recording is running. */
public final class FlightEvents implements FlightRecorderListener, Incidents.Listener {

  /** Null where every thread keeps its OS thread, and so the JVM's own events. */
  private final @Nullable LifeEvents lives;

  /** The ids of the recordings that are running. Guarded by this object's lock. */
  private final Set<Long> running = new HashSet<>();

  private FlightEvents(Engine engine) {
    lives = engine.name().equals("continuations") ? new LifeEvents() : null;
  }

  /** Called once, with the {@link FlightRecorder} that has just been made. */
  public static void register(Object recorder, Engine engine) {
    FlightRecorder.register(IncidentEvent.LongSlice.class);
    FlightRecorder.register(IncidentEvent.Handoff.class);
    FlightRecorder.register(IncidentEvent.PinnedWait.class);
    FlightRecorder.register(ParkEvents.Park.class);

    FlightEvents events = new FlightEvents(engine);
    FlightRecorder.addListener(events);
    for (Recording recording : ((FlightRecorder) recorder).getRecordings()) {
      events.recordingStateChanged(recording);
    }
  }

  @Override
  public void recordingStateChanged(Recording recording) {
    // Asked first, because JFR takes its own lock to answer.
    changed(recording.getId(), recording.getState() == RecordingState.RUNNING);
  }

  private synchronized void changed(long id, boolean isRunning) {
    if (isRunning ? running.add(id) : running.remove(id)) {
      Incidents.listen(this, !running.isEmpty());
      ParkListener.active = running.isEmpty() ? null : new ParkEvents();
      LifeListener.active = running.isEmpty() ? null : lives;
    }
  }

  @Override
  public void ended(Incident incident) {
    if (!incident.isNotable()) {
      return;
    }
    IncidentEvent event =
        switch (incident.kind) {
          case Incident.LONG_SLICE -> new IncidentEvent.LongSlice();
          case Incident.HANDOFF -> new IncidentEvent.Handoff();
          default -> new IncidentEvent.PinnedWait();
        };
    if (event.isEnabled()) {
      event.goroutine = incident.goroutine;
      event.threadName = incident.fiber.thread().getName();
      event.lasted = incident.nanos();
      event.code = incident.code();
      event.stack = incident.stack();
      event.commit();
    }
  }
}
