package gmp.testing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.event.VMStartEvent;
import com.sun.jdi.request.BreakpointRequest;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import com.sun.jdi.request.StepRequest;

/** A debugger, attached on loopback to a child that was started with {@link #AGENT}. */
public final class Debugger {
  public static final String AGENT =
      "-agentlib:jdwp=transport=dt_socket,server=y,suspend=y,address=127.0.0.1:0";

  private final VirtualMachine vm;
  private final int suspension;

  /** Attaches. {@code suspension} is one of {@link EventRequest}'s policies. */
  public Debugger(Child child, int suspension) throws Exception {
    this.suspension = suspension;
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(each -> each.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    var arguments = connector.defaultArguments();
    requireNonNull(arguments.get("hostname")).setValue("127.0.0.1");
    requireNonNull(arguments.get("port"))
        .setValue(child.awaitLine("Listening for transport dt_socket at address: "));
    vm = connector.attach(arguments);
    next(VMStartEvent.class);
  }

  /** Lets the child start, with a breakpoint at the beginning of a method. */
  public void runTo(Class<?> type, String method) throws InterruptedException {
    ClassPrepareRequest loading = vm.eventRequestManager().createClassPrepareRequest();
    loading.addClassFilter(type.getName());
    loading.enable();
    vm.resume();
    ReferenceType loaded = next(ClassPrepareEvent.class).referenceType();
    BreakpointRequest breakpoint =
        vm.eventRequestManager()
            .createBreakpointRequest(loaded.methodsByName(method).get(0).location());
    breakpoint.setSuspendPolicy(suspension);
    breakpoint.enable();
    vm.resume();
  }

  /** Steps over one line of a stopped thread, with no breakpoints left. */
  public void assertStepsToTheNextLine(ThreadReference thread) throws Exception {
    int line = thread.frame(0).location().lineNumber();
    vm.eventRequestManager().deleteAllBreakpoints();
    StepRequest step =
        vm.eventRequestManager()
            .createStepRequest(thread, StepRequest.STEP_LINE, StepRequest.STEP_OVER);
    step.setSuspendPolicy(suspension);
    step.enable();
    resume(thread);
    assertEquals(line + 1, next(StepEvent.class).location().lineNumber());
    step.disable();
  }

  /** Goes on from an event in {@code thread}. */
  public void resume(ThreadReference thread) {
    if (suspension == EventRequest.SUSPEND_ALL) {
      vm.resume();
    } else {
      thread.resume();
    }
  }

  /** The next event, which must be of this kind. */
  public <E extends Event> E next(Class<E> kind) throws InterruptedException {
    EventSet events =
        requireNonNull(vm.eventQueue().remove(SECONDS.toMillis(60)), "no " + kind.getSimpleName());
    return assertInstanceOf(kind, events.eventIterator().nextEvent());
  }

  /** Leaves the child to run to its end. */
  public void detach() {
    vm.dispose();
  }
}
