package gmp.agent.diagnostics.jfr;

import gmp.agent.engine.LifeListener;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.jdk.jfr.InstantWriter;
import gmp.agent.jdk.jfr.RemoveFields;
import jdk.jfr.Category;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import org.jspecify.annotations.Nullable;

/**
 * Makes the events that the JVM makes only for an OS thread. They have exactly its names and
 * fields, or Mission Control would file them under another name.
 */
final class LifeEvents extends LifeListener {
  @Name("jdk.ThreadStart")
  @Label("Java Thread Start")
  @Category("Java Application")
  @Enabled(false)
  @RemoveFields("duration")
  static final class Start extends Event {
    @Label("New Java Thread")
    @Nullable Thread thread;

    @Label("Parent Java Thread")
    @Nullable Thread parentThread;
  }

  @Name("jdk.ThreadEnd")
  @Label("Java Thread End")
  @Category("Java Application")
  @Enabled(false)
  @RemoveFields({"duration", "stackTrace"})
  static final class End extends Event {
    @Label("Java Thread")
    @Nullable Thread thread;
  }

  private static final int LAST_WITHOUT_REMOVE_FIELDS = 21;

  private final @Nullable InstantWriter starts;
  private final @Nullable InstantWriter ends;

  /** Registers the events. */
  LifeEvents() {
    starts = register(Start.class, true);
    ends = register(End.class, false);
  }

  private static @Nullable InstantWriter register(Class<? extends Event> event, boolean hasStack) {
    FlightRecorder.register(event);
    if (Runtime.version().feature() != LAST_WITHOUT_REMOVE_FIELDS) {
      return null;
    }
    InstantWriter writer = new InstantWriter(event, hasStack);
    FlightRecorder.register(event);
    return writer;
  }

  @Override
  @Hidden
  public void started(Thread thread, Thread parent) {
    try {
      Start event = new Start();
      event.thread = thread;
      event.parentThread = parent;
      if (starts == null) {
        event.commit();
      } else if (event.isEnabled()) {
        starts.write(thread, parent);
      }
    } catch (OutOfMemoryError full) {
      // The thread must still run.
    }
  }

  @Override
  @Hidden
  public void ended(Thread thread) {
    try {
      End event = new End();
      event.thread = thread;
      if (ends == null) {
        event.commit();
      } else if (event.isEnabled()) {
        ends.write(thread);
      }
    } catch (OutOfMemoryError full) {
      // The thread must still end.
    }
  }
}
