package gmp.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes and changes groups, and puts fibers in them. A fiber is in the group that it has entered,
 * else in the one that the rules give its thread, else in the one that its creator was in.
 */
public final class Groups {
  /** The name of the group that has every G which is in no other. */
  public static final String DEFAULT = "default";

  public static final int MAX_GROUPS = 10_000;

  /** Gives threads their groups. It is called in scheduler code, and must keep to its rules. */
  public interface Rules {
    @Nullable Group groupOf(Fiber fiber);
  }

  private final GroupQueues queues;
  private final Platform platform;
  private final GPool pool;
  private final SysmonPace pace;
  private final Dispatcher dispatcher;
  private final Inversions inversions;

  /** Written under this object's lock. */
  private final Map<String, Group> byName = new ConcurrentHashMap<>();

  private volatile @Nullable Rules rules;

  Groups(
      GroupQueues queues,
      Platform platform,
      GPool pool,
      SysmonPace pace,
      Dispatcher dispatcher,
      Inversions inversions) {
    this.queues = queues;
    this.platform = platform;
    this.pool = pool;
    this.pace = pace;
    this.dispatcher = dispatcher;
    this.inversions = inversions;
  }

  /** Whether any group has been named. Until then, groups cost nothing and count nothing. */
  public boolean areOn() {
    return queues.on;
  }

  /** What keeps a group from holding up another through a lock. */
  public Inversions inversions() {
    return inversions;
  }

  /** The group of this name, in any letter case, if there is one. */
  public @Nullable Group find(String name) {
    return byName.get(keyOf(name));
  }

  /**
   * The group of this name, which is made if need be.
   *
   * @throws IllegalStateException if there are too many
   */
  public Group named(String name) {
    Group group = find(name);
    if (group == null) {
      group = make(name);
      pace.wakeBy(0);
    }
    return group;
  }

  private static String keyOf(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  private synchronized Group make(String name) {
    byName.put(DEFAULT, queues.standard);
    Group group = find(name);
    if (group == null) {
      int index = byName.size() + 1;
      if (index > MAX_GROUPS) {
        throw new IllegalStateException("there can be at most " + MAX_GROUPS + " groups");
      }
      group = new Group(name, index, queues.ready);
      @Nullable Group[] all = queues.all;
      all = index < all.length ? all : Arrays.copyOf(all, index + index / 4 + 1);
      all[index] = group;
      queues.all = all;
      queues.ready.include(index);
      byName.put(keyOf(name), group);
    }
    queues.on = true;
    return group;
  }

  /** Every group, the default one first, or none if groups are not on. */
  public List<Group> all() {
    List<Group> found = new ArrayList<>();
    for (Group group : queues.all) {
      if (queues.on && group != null && group != queues.holders) {
        found.add(group);
      }
    }
    return found;
  }

  /** Sets a group's share of the CPU under contention. */
  public void weigh(Group group, int weight) {
    if (weight < 1 || weight > Group.MAX_WEIGHT) {
      throw new IllegalArgumentException(
          "a weight must be 1 to " + Group.MAX_WEIGHT + ", not " + weight);
    }
    group.weight = weight;
  }

  /** Sets the most CPUs that a group uses, or {@link Group#NO_LIMIT}. */
  public void limit(Group group, double cpus) {
    if (Double.isNaN(cpus) || cpus < Group.MIN_LIMIT) {
      throw new IllegalArgumentException(
          "a limit must be at least " + Group.MIN_LIMIT + " CPUs, not " + cpus);
    }
    group.limit = cpus > Config.MAX_PROCS ? Group.NO_LIMIT : cpus;
    pace.wakeBy(0);
  }

  /** Sets whether a group runs only when nothing else would. */
  public void idle(Group group, boolean idle) {
    group.idle = idle;
    pace.wakeBy(0);
  }

  /** The group that a fiber is in. Null stands for a thread that is no G. */
  public Group of(@Nullable Fiber fiber) {
    return queues.payer(fiber);
  }

  /** Replaces the rules, and applies them to every fiber. */
  public void follow(Rules next) {
    rules = next;
    platform.enter();
    try {
      for (Fiber fiber : pool.liveFibers()) {
        reconsider(fiber);
      }
    } finally {
      platform.leave();
    }
    pace.wakeBy(0);
  }

  /** Applies the rules to a fiber again, as when its thread has been renamed. */
  public void reconsider(Fiber fiber) {
    platform.reserveStack();
    classify(fiber);
    G g = fiber.g();
    platform.enter();
    try {
      if (g != null && queues.move(g)) {
        dispatcher.wakeP();
      }
    } finally {
      platform.leave();
    }
  }

  private void classify(Fiber fiber) {
    Rules present = rules;
    Group matched = present == null ? null : present.groupOf(fiber);
    fiber.home = matched != null ? matched : fiber.inherited;
    fiber.classifiedBy = present;
  }

  /** A fiber is being started. */
  void enrol(Fiber fiber, @Nullable G creator) {
    fiber.inherited = creator == null ? null : queues.payer(creator.fiber);
    classify(fiber);
  }

  /** A G begins a turn. It may have started while the rules were changing. */
  void begins(M m, G g) {
    Fiber fiber = g.liveFiber();
    g.admitted = false;
    fiber.turns++;
    if (fiber.classifiedBy != rules) {
      classify(fiber);
    }
    Inversions.resumes(fiber);
    m.meter.chargeTo(queues.payer(fiber), m.thread);
  }

  /**
   * Puts the G that is running on {@code m} in a group, until the next call. The caller then lets
   * it {@link Courtesies#changedGroup give way}.
   *
   * @param group null to go back to the group of its thread
   * @return the argument of the last call
   */
  public @Nullable Group enter(M m, @Nullable Group group) {
    Fiber fiber = m.currentG().liveFiber();
    Group outer = fiber.entered;
    if (outer != group) {
      fiber.entered = group;
      m.meter.chargeTo(queues.payer(fiber), m.thread);
    }
    return outer;
  }
}
