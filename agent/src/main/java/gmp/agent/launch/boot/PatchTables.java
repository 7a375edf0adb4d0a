package gmp.agent.launch.boot;

import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.diagnostics.ToolHooks;
import gmp.agent.engine.ThreadLists;
import gmp.agent.engine.continuations.JdkPatches;
import gmp.agent.engine.continuations.io.IoPatches;
import gmp.agent.engine.continuations.management.MonitoringHooks;
import gmp.agent.engine.continuations.monitors.MonitorHooks;
import gmp.agent.engine.parks.CourtesyHooks;
import gmp.agent.engine.parks.ParkHooks;
import gmp.agent.engine.parks.PoolShutdowns;
import gmp.agent.engine.syscalls.SyscallPatches;
import gmp.agent.engine.threads.ThreadPatches;
import gmp.agent.options.Options;

/** Each engine's whole table. Making one looks up none of the engine's internals. */
final class PatchTables {
  private PatchTables() {}

  static PatchTable ofContinuations(Options options) {
    PatchTable table = new PatchTable();
    ThreadLists.addTo(table);
    JdkPatches.addTo(table, options);
    addShared(table, options);
    IoPatches.addTo(table);
    MonitorHooks.addTo(table);
    MonitoringHooks.addTo(table);
    return table;
  }

  static PatchTable ofThreads(Options options) {
    PatchTable table = new PatchTable();
    ThreadLists.addTo(table);
    ThreadPatches.addTo(table);
    addShared(table, options);
    return table;
  }

  private static void addShared(PatchTable table, Options options) {
    ParkHooks.addTo(table);
    SyscallPatches.addTo(table, options);
    PoolShutdowns.addTo(table);
    CourtesyHooks.addTo(table);
    ToolHooks.addTo(table);
  }
}
