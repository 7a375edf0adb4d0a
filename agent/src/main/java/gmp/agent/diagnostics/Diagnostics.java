package gmp.agent.diagnostics;

import gmp.agent.base.BootPackages;
import gmp.agent.bytecode.buddy.Features;
import gmp.agent.diagnostics.attach.AttachReply;
import gmp.agent.diagnostics.deadlock.DeadlockDetector;
import gmp.agent.diagnostics.dump.GoroutineDump;
import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.inspect.InitTrace;
import gmp.agent.diagnostics.inspect.SchedTrace;
import gmp.agent.diagnostics.inspect.TracePackages;
import gmp.agent.diagnostics.jmx.AllocatedBytes;
import gmp.agent.diagnostics.jmx.SchedulerBean;
import gmp.agent.diagnostics.trace.FlightRecorder;
import gmp.agent.diagnostics.trace.Recording;
import gmp.agent.engine.Engine;
import gmp.agent.options.Options;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Starts the diagnostics that the options ask for, and loads the others on demand. Wiring only. */
public final class Diagnostics {
  private static final String INSPECT = "gmp/agent/diagnostics/inspect/";
  private static final String JMX = "gmp/agent/diagnostics/jmx/";

  // The steps of start-up, for inittrace. Only the launcher's thread touches them.
  private static String[] steps = {};
  private static long[] stepTimes = {0};

  private Diagnostics() {}

  /** Says when the agent's start-up began, by {@link System#nanoTime}. */
  public static void launchedAt(long nanoTime) {
    stepTimes[0] = nanoTime;
  }

  /** A step of start-up has ended. */
  public static void stepDone(String name) {
    steps = Arrays.copyOf(steps, steps.length + 1);
    steps[steps.length - 1] = name;
    stepTimes = Arrays.copyOf(stepTimes, steps.length + 1);
    stepTimes[steps.length] = System.nanoTime();
  }

  /** Called once, when the engine and the rewriter are running and before the program starts. */
  public static void start(Engine engine, Instrumentation instrumentation) {
    Options options = engine.options();
    boolean schedtrace = options.schedtraceNanos() > 0;
    if (schedtrace || options.scheddetail() || options.checkdead() || options.verbose()) {
      BootPackages.define(INSPECT);
      CreationSites.noteAll();
    }
    File trace = options.trace();
    if (trace != null || options.recorderNanos() > 0) {
      BootPackages.define(INSPECT);
      TracePackages.defineAll();
      if (trace != null) {
        Recording.start(trace);
      }
      FlightRecorder.keep(options.recorderNanos());
    }
    if (schedtrace) {
      SchedTrace.start(engine);
    }
    if (options.checkdead()) {
      loadDump();
      BootPackages.define("gmp/agent/diagnostics/deadlock/");
      DeadlockDetector.start();
    }
    if (options.inittrace()) {
      BootPackages.define(INSPECT);
      LongSupplier allocated = allocatedBytes();
      BootPackages.define(Features.FOLDER);
      Features.install("TimedInitializers", options, instrumentation);
      stepDone("gmp/diagnostics");
      InitTrace.start(steps, stepTimes, allocated);
    }
  }

  /**
   * Every G's state, stack and creator, ending in a line break. Any thread may call this, a G or
   * not, except from scheduler code: it loads classes and walks stacks.
   */
  public static String goroutineDump() {
    loadDump();
    return GoroutineDump.take();
  }

  static byte[] answerAttach(Engine engine, byte[] agentProperties) throws IOException {
    loadDump();
    BootPackages.define("gmp/agent/diagnostics/attach/");
    return AttachReply.appendTo(agentProperties, engine);
  }

  static void registerBean(Engine engine, Object server) {
    BootPackages.define(INSPECT);
    BootPackages.define(JMX);
    SchedulerBean.register(server, engine);
  }

  static void registerEvents(Engine engine, Object recorder) {
    BootPackages.define(INSPECT);
    TracePackages.defineIncidents();
    BootPackages.define("gmp/agent/jdk/jfr/");
    BootPackages.define("gmp/agent/diagnostics/jfr/");
    try {
      Class.forName(
              "gmp.agent.diagnostics.jfr.FlightEvents", true, ClassLoader.getPlatformClassLoader())
          .getMethod("register", Object.class, Engine.class)
          .invoke(null, recorder, engine);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("FlightEvents.register", e.getCause() == null ? e : e.getCause());
    }
  }

  private static @Nullable LongSupplier allocatedBytes() {
    if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
      return null;
    }
    BootPackages.define(JMX);
    LongSupplier allocated = new AllocatedBytes();
    // Its first call loads classes, which no initializer should be charged for.
    return allocated.getAsLong() < 0 ? null : allocated;
  }

  private static void loadDump() {
    BootPackages.define(INSPECT);
    BootPackages.define("gmp/agent/diagnostics/sight/");
    BootPackages.define("gmp/agent/diagnostics/dump/");
  }
}
