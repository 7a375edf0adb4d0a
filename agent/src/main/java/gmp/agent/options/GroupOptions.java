package gmp.agent.options;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the options say about one group. Each setting is null if they leave it as it is. */
public final class GroupOptions {
  private final String name;
  private final Map<Option, Object> values;

  GroupOptions(String name, Map<Option, Object> values) {
    this.name = name;
    this.values = values;
  }

  public String name() {
    return name;
  }

  /** Names and classes of its threads. */
  public @Nullable Globs threads() {
    return (Globs) values.get(Option.GROUP_THREADS);
  }

  /** The methods inside which a thread is in it. */
  public @Nullable List<MethodGlob> methods() {
    return values.containsKey(Option.GROUP_METHODS)
        ? Parser.methodGlobs(values, Option.GROUP_METHODS)
        : null;
  }

  public @Nullable Integer weight() {
    return (Integer) values.get(Option.GROUP_WEIGHT);
  }

  /** In CPUs; infinite for no limit. */
  public @Nullable Double limit() {
    return (Double) values.get(Option.GROUP_LIMIT);
  }

  public @Nullable Boolean idle() {
    return (Boolean) values.get(Option.GROUP_IDLE);
  }
}
