package gmp.exploring;

import static gmp.exploring.Commands.explore;
import static gmp.exploring.Commands.scenario;
import static gmp.exploring.Commands.token;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jdi.ThreadReference;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.request.EventRequest;
import gmp.exploring.programs.Awkward;
import gmp.testing.Child;
import gmp.testing.Debugger;
import gmp.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Under a debugger each thread has an OS thread, and its schedules are the same. */
@Tag("long")
class DebuggerIT {
  @ParameterizedTest
  @ValueSource(strings = {"platform", "virtual"})
  void stopsInEachThreadAndStepsOverASwitch(String threads) throws Exception {
    String[] program = scenario("Awkward.deposits", "faulty");
    Outcome found = explore().args(program).args(threads).run().assertStatus(1);
    try (Child child =
        explore("--replay", token(found))
            .args(Debugger.AGENT)
            .args(program)
            .args(threads)
            .start()) {
      Debugger debugger = new Debugger(child, EventRequest.SUSPEND_ALL);
      debugger.runTo(Awkward.class, "deposit");
      debugger.resume(debugger.next(BreakpointEvent.class).thread());
      ThreadReference second = debugger.next(BreakpointEvent.class).thread();
      assertEquals("deposit", second.frame(0).location().method().name());
      debugger.assertStepsToTheNextLine(second);
      debugger.assertStepsToTheNextLine(second);
      debugger.detach();
      assertEquals(failureIn(found), failureIn(child.await().assertStatus(1)));
    }
  }

  @TestFactory
  Stream<DynamicTest> everySearchGoesAsItDoesWithout(@TempDir Path scratch) throws IOException {
    // Each switch goes through the kernel here, so the two longest searches would take minutes.
    List<String> names = new ArrayList<>(Programs.FAULTY);
    assertTrue(
        names.remove("Liveness.spinForLostUpdate") && names.remove("Atomicity.threeSwitchesDeep"));
    return Programs.foundAlike(scratch, Debugger.AGENT.replace("suspend=y", "suspend=n"), names);
  }

  private static String failureIn(Outcome outcome) {
    return outcome.out().substring(outcome.out().indexOf("Failure: "));
  }
}
