package gmp.agent.jfr;

import gmp.agent.hooks.LifeWitness;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import jdk.jfr.Category;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import org.jspecify.annotations.Nullable;

/** Makes the events that the JVM makes only for an OS thread, with their names and fields. */
final class LifeEvents extends LifeWitness {
  @Name("jdk.ThreadStart")
  @Label("Java Thread Start")
  @Category("Java Application")
  @Enabled(false)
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
  static final class End extends Event {
    @Label("Java Thread")
    @Nullable Thread thread;
  }

  @Override
  @Hidden
  public void started(Thread thread, Thread parent) {
    try {
      Start event = new Start();
      event.thread = thread;
      event.parentThread = parent;
      event.commit();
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
      event.commit();
    } catch (OutOfMemoryError full) {
      // The thread must still end.
    }
  }
}
