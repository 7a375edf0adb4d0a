package gmp.agent.diagnostics.jfr;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/**
 * Scheduler code cannot commit an event, so another thread does, shortly after the incident ends.
 * JFR's own thread, stack and duration would be that thread's, and these fields stand in for them.
 */
@Category("gmp")
@StackTrace(false)
abstract class IncidentEvent extends Event {
  @Label("Goroutine")
  long goroutine;

  @Label("Thread Name")
  @Nullable String threadName;

  @Label("Lasted")
  @Timespan
  long lasted;

  @Label("Code")
  @Description("The innermost frame outside the JDK; empty if the stack was not sampled")
  @Nullable String code;

  @Label("Stack")
  @Nullable String stack;

  @Name("gmp.LongSlice")
  @Label("Long Slice")
  @Description("A goroutine used up its time slice while other work waited")
  static final class LongSlice extends IncidentEvent {}

  @Name("gmp.Handoff")
  @Label("Hand-off")
  @Description("A goroutine blocked its OS thread for 10 ms or more without a P")
  static final class Handoff extends IncidentEvent {}

  @Name("gmp.PinnedWait")
  @Label("Pinned Wait")
  @Description("A goroutine waited for 10 ms or more and could not leave its OS thread")
  static final class PinnedWait extends IncidentEvent {}
}
