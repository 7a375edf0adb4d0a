package gmp.agent.engine.groups;

import gmp.agent.engine.Installed;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.options.MethodGlob;
import gmp.runtime.Group;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Puts a thread in a group for the length of a call: of a named method, or through the API. */
public final class Scopes {
  /** Stands for the group of the thread itself. */
  private static final Object OWN_GROUP = new Object();

  private static volatile Methods methods = new Methods(Map.of());

  /** {@code group.NAME.methods}, of every group, and what has been looked up in them. */
  private static final class Methods {
    final Map<Group, List<MethodGlob>> rules;
    final Map<String, Optional<Group>> known = new ConcurrentHashMap<>();

    Methods(Map<Group, List<MethodGlob>> rules) {
      this.rules = new LinkedHashMap<>(rules);
    }

    @Nullable Group groupOf(String method) {
      Optional<Group> group = known.get(method);
      if (group == null) {
        int hash = method.lastIndexOf('#');
        group = Optional.ofNullable(match(method.substring(0, hash), method.substring(hash + 1)));
        known.put(method, group);
      }
      return group.orElse(null);
    }

    private @Nullable Group match(String className, String methodName) {
      for (Map.Entry<Group, List<MethodGlob>> rule : rules.entrySet()) {
        for (MethodGlob glob : rule.getValue()) {
          if (glob.matchesMethod(methodName) && glob.matchesClass(className)) {
            return rule.getKey();
          }
        }
      }
      return null;
    }
  }

  private Scopes() {}

  static void follow(Map<Group, List<MethodGlob>> rules) {
    methods = new Methods(rules);
  }

  /** As {@link #enter}, for the group that {@code CLASS#METHOD} is in at present, if any. */
  @Hidden
  public static @Nullable Object enterMethod(String method) {
    try {
      Group group = methods.groupOf(method);
      return group == null ? null : enter(group);
    } catch (StackOverflowError | OutOfMemoryError noRoom) {
      // The program did not ask for this call, so it must not fail for it.
      return null;
    }
  }

  /** Puts the caller in a group. Returns what {@link #exit} takes: null if the caller is no G. */
  @Hidden
  public static @Nullable Object enter(Group group) {
    M m = Installed.currentM();
    if (m == null || m.runningG() == null) {
      return null;
    }
    // The exit needs room too, or the thread would stay in the group.
    Installed.platform().reserveStack();
    Group outer = move(m, group);
    return outer == null ? OWN_GROUP : outer;
  }

  /** Puts the caller back where it was. */
  @Hidden
  public static void exit(@Nullable Object entered) {
    M m = entered == null ? null : Installed.currentM();
    if (m != null && m.runningG() != null) {
      var unused = move(m, entered instanceof Group outer ? outer : null);
    }
  }

  @Hidden
  private static @Nullable Group move(M m, @Nullable Group group) {
    Scheduler scheduler = Installed.scheduler();
    Group outer = scheduler.groups().enter(m, group);
    if (outer != group) {
      scheduler.courtesies().changedGroup(m);
    }
    return outer;
  }
}
