package gmp.agent.diagnostics.jfr;

import gmp.agent.engine.ParkListener;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.Category;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.MemoryAddress;
import jdk.jfr.Name;
import jdk.jfr.Timespan;
import jdk.jfr.Timestamp;
import org.jspecify.annotations.Nullable;

/** Makes the event that the JVM makes only for a park of an OS thread. */
final class ParkEvents extends ParkListener {
  /** What JFR shows as not applicable. */
  private static final long ABSENT = Long.MIN_VALUE;

  /** It has the name and fields of the JVM's event, so the same settings and readers serve. */
  @Name("jdk.ThreadPark")
  @Label("Java Thread Park")
  @Category("Java Application")
  @Enabled(false)
  static final class Park extends Event {
    @Label("Class Parked On")
    @Nullable Class<?> parkedClass;

    @Label("Park Timeout")
    @Timespan
    long timeout;

    @Label("Park Until")
    @Timestamp
    long until;

    /** Java code cannot know an address, and the identity hash tells blockers apart as well. */
    @Label("Address of Object Parked")
    @MemoryAddress
    long address;
  }

  @Override
  @Hidden
  public @Nullable Object before() {
    try {
      Park event = new Park();
      event.begin();
      return event.isEnabled() ? event : null;
    } catch (OutOfMemoryError full) {
      return null;
    }
  }

  @Override
  @Hidden
  public void after(Object token, boolean absolute, long time) {
    Park event = (Park) token;
    event.end();
    if (event.shouldCommit()) {
      Object blocker = LockSupport.getBlocker(Thread.currentThread());
      event.parkedClass = blocker == null ? null : blocker.getClass();
      event.address = System.identityHashCode(blocker);
      event.timeout = absolute || time == 0 ? ABSENT : time;
      event.until = absolute ? time : ABSENT;
      try {
        event.commit();
      } catch (OutOfMemoryError full) {
        // A park does not fail for want of memory.
      }
    }
  }
}
