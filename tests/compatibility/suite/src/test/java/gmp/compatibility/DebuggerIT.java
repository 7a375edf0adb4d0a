package gmp.compatibility;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import com.sun.jdi.request.StepRequest;
import gmp.compatibility.programs.Subject;
import gmp.testing.Child;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A debugger attached over JDWP on loopback stops in a G, reads its frame and steps. */
class DebuggerIT {
  private static final String JDWP =
      "-agentlib:jdwp=transport=dt_socket,server=y,suspend=y,address=127.0.0.1:0";

  @ParameterizedTest
  @ValueSource(ints = {EventRequest.SUSPEND_ALL, EventRequest.SUSPEND_EVENT_THREAD})
  void breaksInEveryWorker(int suspension, @TempDir Path folder) throws Exception {
    try (Child child = Suite.java(folder).agent("procs=1").jvm(JDWP).main(Subject.class).start()) {
      VirtualMachine vm = attach(child.awaitLine("Listening for transport dt_socket at address: "));
      BreakpointRequest breakpoint = breakInMeet(vm);
      breakpoint.setSuspendPolicy(suspension);
      breakpoint.enable();
      vm.resume();

      Set<String> stopped = new HashSet<>();
      while (true) {
        ThreadReference thread = next(vm, BreakpointEvent.class).thread();
        var index = (IntegerValue) thread.frame(0).getArgumentValues().get(0);
        assertEquals("worker-" + index.value(), thread.name());
        assertTrue(stopped.add(thread.name()));
        if (stopped.size() == 4) {
          assertStepsToTheNextLine(vm, thread, suspension);
          break;
        }
        resume(vm, thread, suspension);
      }
      vm.dispose();
      assertEquals(4, child.await().assertSuccess().number("arrived"));
    }
  }

  private static VirtualMachine attach(String port) throws Exception {
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(each -> each.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    var arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(port);
    return connector.attach(arguments);
  }

  private static BreakpointRequest breakInMeet(VirtualMachine vm) throws InterruptedException {
    next(vm, com.sun.jdi.event.VMStartEvent.class);
    ClassPrepareRequest loading = vm.eventRequestManager().createClassPrepareRequest();
    loading.addClassFilter(Subject.class.getName());
    loading.enable();
    vm.resume();
    ReferenceType subject = next(vm, ClassPrepareEvent.class).referenceType();
    return vm.eventRequestManager()
        .createBreakpointRequest(subject.methodsByName("meet").get(0).location());
  }

  private static void assertStepsToTheNextLine(
      VirtualMachine vm, ThreadReference thread, int suspension) throws Exception {
    int line = thread.frame(0).location().lineNumber();
    StepRequest step =
        vm.eventRequestManager()
            .createStepRequest(thread, StepRequest.STEP_LINE, StepRequest.STEP_OVER);
    step.enable();
    resume(vm, thread, suspension);
    assertEquals(line + 1, next(vm, StepEvent.class).location().lineNumber());
  }

  private static void resume(VirtualMachine vm, ThreadReference thread, int suspension) {
    if (suspension == EventRequest.SUSPEND_ALL) {
      vm.resume();
    } else {
      thread.resume();
    }
  }

  private static <E extends Event> E next(VirtualMachine vm, Class<E> kind)
      throws InterruptedException {
    EventSet events = vm.eventQueue().remove(SECONDS.toMillis(60));
    assertNotNull(events, "no " + kind.getSimpleName());
    return assertInstanceOf(kind, events.eventIterator().nextEvent());
  }
}
