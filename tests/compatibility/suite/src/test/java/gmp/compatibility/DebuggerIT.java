package gmp.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jdi.IntegerValue;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.request.EventRequest;
import gmp.compatibility.programs.Subject;
import gmp.testing.Child;
import gmp.testing.Debugger;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A debugger attached over JDWP on loopback stops in a G, reads its frame and steps. */
class DebuggerIT {

  @ParameterizedTest
  @ValueSource(ints = {EventRequest.SUSPEND_ALL, EventRequest.SUSPEND_EVENT_THREAD})
  void breaksInEveryWorker(int suspension, @TempDir Path folder) throws Exception {
    try (Child child =
        Suite.java(folder).agent("procs=1").jvm(Debugger.AGENT).main(Subject.class).start()) {
      Debugger debugger = new Debugger(child, suspension);
      debugger.runTo(Subject.class, "meet");

      Set<String> stopped = new HashSet<>();
      while (true) {
        ThreadReference thread = debugger.next(BreakpointEvent.class).thread();
        var index = (IntegerValue) thread.frame(0).getArgumentValues().get(0);
        assertEquals("worker-" + index.value(), thread.name());
        assertTrue(stopped.add(thread.name()));
        if (stopped.size() == 4) {
          debugger.assertStepsToTheNextLine(thread);
          break;
        }
        debugger.resume(thread);
      }
      debugger.detach();
      assertEquals(4, child.await().assertSuccess().number("arrived"));
    }
  }
}
