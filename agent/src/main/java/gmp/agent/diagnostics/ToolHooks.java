package gmp.agent.diagnostics;

import static gmp.agent.bytecode.patch.Edit.atReturn;

import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.diagnostics.attach.AttachProtocol;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.Privileged;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Hooks that tell gmp when one of the JDK's tools comes into use. Most runs load none of the
 * patched classes. A hook that fails costs its diagnostic, and never the caller.
 */
public final class ToolHooks {
  // Not AtomicBooleans, which would load the VarHandle classes at start-up.
  private static final AtomicInteger BEAN_WANTED = new AtomicInteger(1);
  private static final AtomicInteger EVENTS_WANTED = new AtomicInteger(1);

  private ToolHooks() {}

  /** Adds the rows. */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(ToolHooks.class);
    table.add(
        "jdk/internal/vm/VMSupport",
        atReturn("serializeAgentPropertiesToByteArray", hooks.named("attached")).optional());
    table.add(
        "java/lang/management/ManagementFactory",
        atReturn("getPlatformMBeanServer", hooks.named("serverMade")).optional());
    table.add(
        "jdk/jfr/FlightRecorder",
        atReturn("getFlightRecorder", hooks.named("recorderMade")).optional());
  }

  /** A tool has attached and asks for the agent properties. */
  public static byte[] attached(byte[] properties) {
    Engine engine = Installed.engineOrNull();
    try {
      return engine == null ? properties : Diagnostics.answerAttach(engine, properties);
    } catch (IOException | RuntimeException | LinkageError | VirtualMachineError e) {
      byte[] line =
          (AttachProtocol.FAILURE + "=" + e.getClass().getName() + "\n")
              .getBytes(StandardCharsets.ISO_8859_1);
      byte[] both = Arrays.copyOf(properties, properties.length + line.length);
      System.arraycopy(line, 0, both, properties.length, line.length);
      return both;
    }
  }

  /** Someone has asked for the platform MBean server. */
  public static Object serverMade(Object server) {
    Engine engine = Installed.engineOrNull();
    if (engine != null && BEAN_WANTED.getAndSet(0) == 1) {
      try {
        Privileged.wrap(() -> Diagnostics.registerBean(engine, server)).run();
      } catch (RuntimeException | LinkageError e) {
        Log.warn("cannot register the MXBean: " + e);
      }
    }
    return server;
  }

  /** Someone has asked for the Flight Recorder. */
  public static Object recorderMade(Object recorder) {
    Engine engine = Installed.engineOrNull();
    if (engine != null && EVENTS_WANTED.getAndSet(0) == 1) {
      try {
        Privileged.wrap(() -> Diagnostics.registerEvents(engine, recorder)).run();
      } catch (RuntimeException | LinkageError e) {
        Log.warn("cannot register the JFR events: " + (e.getCause() == null ? e : e.getCause()));
      }
    }
    return recorder;
  }
}
