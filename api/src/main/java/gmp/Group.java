package gmp;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share a weight and a limit on the CPU, as the processes of a cgroup do.
 *
 * <pre>{@code
 * Group reports = Group.named("reports").limit(0.5);
 * Pdf pdf = reports.call(() -> render(order));
 * }</pre>
 *
 * <p>These are the groups of the agent's {@code group.NAME} options. Without the agent, tasks
 * simply run, and settings are remembered and have no effect.
 */
public final class Group {
  /** The limit of a group that has none. */
  public static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  private static final int MAX_WEIGHT = 10_000;
  private static final double MIN_LIMIT = 0.001;
  private static final Map<String, Group> BY_NAME = new ConcurrentHashMap<>();

  /** The group of a thread that gmp does not run. */
  private static final ThreadLocal<@Nullable Group> ENTERED = new ThreadLocal<>();

  private final String name;

  /** The agent's group, once it has been needed. */
  private volatile @Nullable Object linked;

  // The settings where there is no agent.
  private volatile int weight = 100;
  private volatile double limit = NO_LIMIT;
  private volatile boolean idle;

  /**
   * What a group has used since it was made.
   *
   * @param cpu the CPU time of its threads
   * @param waited the time for which they could have run and had no P, summed over them
   * @param throttled the time for which its limit kept it from running
   */
  public record Usage(Duration cpu, Duration waited, Duration throttled) {}

  private Group(String name) {
    this.name = name;
  }

  /**
   * The group of this name, in any letter case. It is made if need be, and lasts as long as the
   * JVM.
   *
   * @param name {@code default} for the group of every thread that is in no other
   * @return the same object for the same name
   * @throws IllegalArgumentException if the name is blank
   * @throws IllegalStateException if there are 10,000 groups already
   */
  public static Group named(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("a group's name must not be blank");
    }
    Group known = BY_NAME.get(keyOf(name));
    if (known != null && known.linked != null) {
      return known;
    }
    Object linked = GroupLink.named(name);
    Group group = intern(name);
    group.linked = linked;
    return group;
  }

  /**
   * The calling thread's group.
   *
   * @return the group named {@code default} if it is in no other
   */
  public static Group current() {
    String name = GroupLink.current();
    Group entered = name != null ? intern(name) : ENTERED.get();
    return entered != null ? entered : intern("default");
  }

  private static Group intern(String name) {
    return BY_NAME.computeIfAbsent(keyOf(name), key -> new Group(name));
  }

  private static String keyOf(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /**
   * The group's name.
   *
   * @return the name as it was first spelled
   */
  public String name() {
    return name;
  }

  /**
   * Runs a task on the calling thread, which is in this group until the task ends. Threads that the
   * task starts stay in it. Calls nest, and the innermost counts.
   *
   * @param task what to run
   */
  public void run(Runnable task) {
    Objects.requireNonNull(task, "task");
    Object outer = enter();
    try {
      task.run();
    } finally {
      exit(outer);
    }
  }

  /**
   * As {@link #run}, for a task with a result.
   *
   * @param <T> the type of the result
   * @param task what to run
   * @return the task's result
   * @throws Exception whatever the task throws
   */
  public <T extends @Nullable Object> T call(Callable<T> task) throws Exception {
    Objects.requireNonNull(task, "task");
    Object outer = enter();
    try {
      return task.call();
    } finally {
      exit(outer);
    }
  }

  /** Returns the agent's token, or else the group that the thread was in, if any. */
  private @Nullable Object enter() {
    Object token = GroupLink.enter(link());
    if (token != null) {
      return token;
    }
    Group outer = ENTERED.get();
    ENTERED.set(this);
    return outer;
  }

  private static void exit(@Nullable Object outer) {
    if (outer == null) {
      ENTERED.remove();
    } else if (outer instanceof Group group) {
      ENTERED.set(group);
    } else {
      GroupLink.exit(outer);
    }
  }

  /**
   * The group's share of the CPU under contention.
   *
   * @return 100 unless it has been set
   */
  public int weight() {
    return AgentLink.isUp() ? (int) figure("weight") : weight;
  }

  /**
   * Sets the group's share of the CPU under contention, like a cgroup's {@code cpu.weight}.
   *
   * @param weight 1 to 10000
   * @return this group
   */
  public Group weight(int weight) {
    if (weight < 1 || weight > MAX_WEIGHT) {
      throw new IllegalArgumentException("a weight must be 1 to " + MAX_WEIGHT + ", not " + weight);
    }
    this.weight = weight;
    GroupLink.set(link(), "weight", weight);
    return this;
  }

  /**
   * The most CPUs that the group uses.
   *
   * @return {@link #NO_LIMIT} unless it has been set
   */
  public double limit() {
    return AgentLink.isUp() ? figure("limit") : limit;
  }

  /**
   * Sets the most CPUs that the group uses, even if others are free.
   *
   * @param cpus at least 0.001, or {@link #NO_LIMIT}
   * @return this group
   */
  public Group limit(double cpus) {
    if (Double.isNaN(cpus) || cpus < MIN_LIMIT) {
      throw new IllegalArgumentException(
          "a limit must be at least " + MIN_LIMIT + " CPUs, not " + cpus);
    }
    this.limit = cpus;
    GroupLink.set(link(), "limit", cpus);
    return this;
  }

  /**
   * Whether the group runs only when nothing else would.
   *
   * @return false unless it has been set
   */
  public boolean idle() {
    return AgentLink.isUp() ? figure("idle") != 0 : idle;
  }

  /**
   * Sets whether the group runs only when nothing else would.
   *
   * @param idle true for background work
   * @return this group
   */
  public Group idle(boolean idle) {
    this.idle = idle;
    GroupLink.set(link(), "idle", idle ? 1 : 0);
    return this;
  }

  /**
   * What the group has used so far.
   *
   * @return figures that are a few milliseconds old, or zeros without the agent
   */
  public Usage usage() {
    return new Usage(duration("cpu"), duration("waited"), duration("throttled"));
  }

  private Duration duration(String figure) {
    return Duration.ofNanos((long) figure(figure));
  }

  private double figure(String figure) {
    return GroupLink.get(link(), figure);
  }

  /** Asking which group is current must not turn groups on, so a group may not be linked yet. */
  private @Nullable Object link() {
    Object group = linked;
    if (group == null) {
      group = GroupLink.named(name);
      linked = group;
    }
    return group;
  }

  @Override
  public String toString() {
    return name;
  }
}
