package gmp.agent.engine.groups;

import gmp.agent.options.Globs;
import gmp.runtime.Fiber;
import gmp.runtime.Group;
import gmp.runtime.Groups;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code group.NAME.threads}, of every group. The first group that matches a thread gets it. */
final class ThreadRules implements Groups.Rules {
  private final Group[] groups;
  private final Globs[] globs;

  ThreadRules(Map<Group, Globs> rules) {
    groups = rules.keySet().toArray(new Group[0]);
    globs = rules.values().toArray(new Globs[0]);
  }

  @Override
  public @Nullable Group groupOf(Fiber fiber) {
    Thread thread = fiber.thread();
    for (int i = 0; i < groups.length; i++) {
      if (globs[i].matches(thread.getName()) || globs[i].matches(thread.getClass().getName())) {
        return groups[i];
      }
    }
    return null;
  }
}
