package gmp.agent.diagnostics.control;

import gmp.agent.base.BootPackages;
import gmp.agent.bytecode.buddy.Features;
import gmp.agent.bytecode.buddy.PoolHooks;
import gmp.agent.diagnostics.inspect.TracePackages;
import gmp.agent.diagnostics.trace.FlightRecorder;
import gmp.agent.engine.Installed;
import gmp.agent.engine.groups.GroupSetup;
import gmp.agent.options.Changes;
import gmp.agent.options.Globs;
import gmp.agent.options.OptionException;
import gmp.agent.options.Options;
import gmp.runtime.Groups;
import gmp.runtime.Scheduler;
import java.util.List;

/** {@code set}: it checks every pair before it applies any. */
public final class Settings {
  /** For {@code BootPackages.define}, which must precede any other use of this package. */
  public static final String FOLDER = "gmp/agent/diagnostics/control/";

  private Settings() {}

  /**
   * Applies {@code KEY=VALUE} pairs.
   *
   * @throws IllegalArgumentException with one line for the user, if nothing has changed
   */
  public static synchronized void set(List<String> pairs) {
    Changes changes = checked(pairs);
    Options values = changes.values();
    Scheduler scheduler = Installed.scheduler();
    if (!values.groups().isEmpty()) {
      GroupSetup.apply(values);
    }
    if (changes.has("widen")) {
      widen(values.widen());
    }
    if (changes.has("recorder")) {
      BootPackages.define("gmp/agent/diagnostics/inspect/");
      TracePackages.defineAll();
      FlightRecorder.keep(values.recorderNanos());
    }
    if (changes.has("slice")) {
      scheduler.sliceNanos(values.sliceNanos());
    }
    if (changes.has("procs")) {
      scheduler.procsUpdater().fix(values.procs().orElseThrow());
    }
  }

  private static void widen(Globs globs) {
    BootPackages.define(Features.FOLDER);
    if (!PoolHooks.areInstalled() && !globs.isEmpty()) {
      Features.install("WidenedPools", Installed.engine().options(), Installed.instrumentation());
    }
    if (PoolHooks.areInstalled()) {
      PoolHooks.widen(globs);
    }
  }

  private static Changes checked(List<String> pairs) {
    Changes changes;
    try {
      changes = Changes.parse(pairs);
    } catch (OptionException e) {
      // With no cause, since a remote JMX client has none of gmp's classes.
      throw new IllegalArgumentException(e.getMessage());
    }
    BootPackages.define(GroupSetup.FOLDER);
    if (!GroupSetup.hasRoomFor(changes.values())) {
      throw new IllegalArgumentException("there can be at most " + Groups.MAX_GROUPS + " groups");
    }
    return changes;
  }
}
