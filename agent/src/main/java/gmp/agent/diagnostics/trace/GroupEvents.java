package gmp.agent.diagnostics.trace;

import gmp.agent.engine.Installed;
import gmp.runtime.Group;
import java.util.HashMap;
import java.util.Map;

/** Records what each scheduling group has used. */
final class GroupEvents {
  private static final int LONGEST_NAME = 200;

  private final Buffers buffers;
  private final Map<Group, long[]> recorded = new HashMap<>();

  GroupEvents(Buffers buffers) {
    this.buffers = buffers;
    for (Group group : Installed.scheduler().groups().all()) {
      recorded.put(group, totalsOf(group));
    }
  }

  private static long[] totalsOf(Group group) {
    return new long[] {group.cpuNanos(), group.waitNanos(), group.throttledNanos()};
  }

  /** Records the use since the last call. */
  synchronized void record() {
    for (Group group : Installed.scheduler().groups().all()) {
      long[] now = totalsOf(group);
      long[] before = recorded.getOrDefault(group, new long[now.length]);
      recorded.put(group, now);
      long cpu = now[0] - before[0];
      long waited = now[1] - before[1];
      long throttled = now[2] - before[2];
      if (cpu + waited + throttled > 0) {
        byte[] name = Tracer.encode(group.name(), LONGEST_NAME);
        buffers.record(Buffers.NO_P, Format.GROUP_USE, cpu, waited, throttled, 0, 0, name);
      }
    }
  }
}
