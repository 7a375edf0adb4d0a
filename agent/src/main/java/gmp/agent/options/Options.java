package gmp.agent.options;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The agent's settings, checked and immutable. Each accessor is a look-up: hot paths keep a copy.
 */
public final class Options {
  private static final String VARIABLE = "GMP_OPTIONS";

  private final Map<Option, Object> values;
  private final Map<Option, String> origins;

  private final List<GroupOptions> groups = new ArrayList<>();

  Options(Parser parsed) {
    for (Parser group : parsed.groups.values()) {
      groups.add(new GroupOptions(group.groupName, group.values));
    }
    this.values = parsed.values;
    this.origins = parsed.origins;
  }

  /**
   * Reads the options from every source, and checks that the files they name can be written.
   *
   * @param environment consulted for {@code GMP_OPTIONS} and {@code GOMAXPROCS}
   * @throws OptionException for the first bad option
   */
  public static Options parse(@Nullable String args, Map<String, String> environment)
      throws OptionException {
    Options options = read(args, environment);
    if (options.wantsRun()) {
      options.checkOutputs();
    }
    return options;
  }

  /** As {@link #parse}, but it touches no output. */
  static Options read(@Nullable String args, Map<String, String> environment)
      throws OptionException {
    Parser given = Parser.ofList(args == null ? "" : args, "");
    String variable = environment.get(VARIABLE);
    if (variable != null) {
      given.overrideWith(Parser.ofList(variable, VARIABLE));
    }
    Parser all = Parser.ofDefaults();
    Options early = new Options(given);
    File config = early.path(Option.CONFIG);
    // A broken file must not stand in the way of turning gmp off.
    if (config != null && early.wantsRun()) {
      all.overrideWith(ConfigFile.read(config, early.originOf(Option.CONFIG)));
    }
    all.overrideWith(given);
    String gomaxprocs = environment.get("GOMAXPROCS");
    long procs = gomaxprocs == null ? -1 : Values.wholeNumber(Text.unquote(gomaxprocs));
    if (procs > 0) {
      all.values.putIfAbsent(Option.PROCS, (int) Math.min(procs, Values.MAX_PROCS));
    }
    return new Options(all);
  }

  /** The table that {@code help} prints, ending in a line break. */
  public static String help() {
    return Help.table();
  }

  private boolean wantsRun() {
    return enabled() && !helpWanted();
  }

  private void checkOutputs() throws OptionException {
    checkOutput(Option.DUMPCLASSES);
    checkOutput(Option.TRACE, Option.CONFIG);
    checkOutput(Option.STATS, Option.CONFIG, Option.TRACE);
  }

  private void checkOutput(Option option, Option... others) throws OptionException {
    File output = path(option);
    if (output == null) {
      return;
    }
    try {
      if (option.kind == Option.Kind.DIRECTORY) {
        OutputPaths.checkDirectory(option, output);
      } else {
        OutputPaths.checkFile(option, output);
      }
      for (Option other : others) {
        File taken = path(other);
        if (taken != null && taken.getAbsoluteFile().equals(output.getAbsoluteFile())) {
          throw OptionException.badValue(
              option, output.getPath(), "expected a file other than the " + other.key + "'s");
        }
      }
    } catch (OptionException e) {
      throw e.from(originOf(option));
    }
  }

  private String originOf(Option option) {
    return origins.getOrDefault(option, "");
  }

  /** Whether gmp is to start at all. */
  public boolean enabled() {
    return !Boolean.FALSE.equals(values.get(Option.ENABLED));
  }

  /** The number of Ps that {@code procs} or {@code GOMAXPROCS} asks for, if either does. */
  public OptionalInt procs() {
    Integer procs = (Integer) values.get(Option.PROCS);
    return procs == null ? OptionalInt.empty() : OptionalInt.of(procs);
  }

  /** Where checks are injected. */
  public Preempt preempt() {
    return keyword(Option.PREEMPT, Preempt.values());
  }

  /** Classes that get checks; when empty, all do. */
  public Globs include() {
    return globs(Option.INCLUDE);
  }

  /** Classes that get no checks, even if included. */
  public Globs exclude() {
    return globs(Option.EXCLUDE);
  }

  /** Names and classes of threads that stay OS threads. */
  public Globs keep() {
    return globs(Option.KEEP);
  }

  /** Names of the threads whose pools may outgrow their size. */
  public Globs widen() {
    return globs(Option.WIDEN);
  }

  /** The most workers that such a pool gets. */
  public int widenMax() {
    return (Integer) required(Option.WIDENMAX);
  }

  /** Methods that count as system calls. */
  public List<MethodGlob> blocking() {
    return Parser.methodGlobs(values, Option.BLOCKING);
  }

  /** The groups that are named, in the order in which they first were. */
  public List<GroupOptions> groups() {
    return Collections.unmodifiableList(groups);
  }

  /** How long a G runs before sysmon asks it to yield; positive. */
  public long sliceNanos() {
    return (Long) required(Option.SLICE);
  }

  /** Whether sysmon takes the P from a G that reaches no check. */
  public boolean async() {
    return isOn(Option.ASYNC);
  }

  /** Whether blocking calls are wrapped in entersyscall and exitsyscall. */
  public boolean syscalls() {
    return isOn(Option.SYSCALLS);
  }

  /** Whether gmp's own poller serves sockets. */
  public boolean netpoll() {
    return isOn(Option.NETPOLL);
  }

  /** Whether platform threads run as Gs. */
  public boolean convert() {
    return isOn(Option.CONVERT);
  }

  /** Whether the program's virtual threads run on gmp. */
  public boolean virtual() {
    return isOn(Option.VIRTUAL);
  }

  /** Whether a global deadlock ends the process. */
  public boolean checkdead() {
    return isOn(Option.CHECKDEAD);
  }

  /** Whether schedtrace lists every P, M and G. */
  public boolean scheddetail() {
    return isOn(Option.SCHEDDETAIL);
  }

  /** Whether the steps of start-up are timed and printed. */
  public boolean inittrace() {
    return isOn(Option.INITTRACE);
  }

  /** Whether the agent says what it does and what it leaves alone. */
  public boolean verbose() {
    return isOn(Option.VERBOSE);
  }

  /** Whether a converted thread stays on its OS thread once it has called native code. */
  public boolean lockNative() {
    return required(Option.NATIVE).equals("lock");
  }

  /** Whether each thread's CPU time and blocked count are measured at every switch. */
  public boolean exactUsage() {
    return required(Option.USAGE).equals("exact");
  }

  /** Whether the user asked for {@link #help} in place of a run. */
  public boolean helpWanted() {
    return isOn(Option.HELP);
  }

  /** The most Ms. */
  public int maxThreads() {
    return (Integer) required(Option.MAXTHREADS);
  }

  /** Whether {@link #maxThreads} is the user's own limit, rather than the default. */
  public boolean limitsThreads() {
    return origins.containsKey(Option.MAXTHREADS);
  }

  /** How a G keeps its stack. */
  public EngineChoice engine() {
    return keyword(Option.ENGINE, EngineChoice.values());
  }

  /** The period of schedtrace; 0 when it is off. */
  public long schedtraceNanos() {
    return (Long) required(Option.SCHEDTRACE);
  }

  /** Where the execution trace goes. */
  public @Nullable File trace() {
    return path(Option.TRACE);
  }

  /** How much of the latest trace is kept in memory; 0 for none. */
  public long recorderNanos() {
    return (Long) required(Option.RECORDER);
  }

  /** Where the counters go at exit. */
  public @Nullable File stats() {
    return path(Option.STATS);
  }

  /** The directory for rewritten classes, which exists. */
  public @Nullable File dumpClasses() {
    return path(Option.DUMPCLASSES);
  }

  private @Nullable File path(Option option) {
    return values.get(option) instanceof File file ? file : null;
  }

  private Object required(Option option) {
    return Objects.requireNonNull(values.get(option));
  }

  private boolean isOn(Option option) {
    return Boolean.TRUE.equals(values.get(option));
  }

  private Globs globs(Option option) {
    return (Globs) values.getOrDefault(option, Globs.NONE);
  }

  private <E extends Enum<E>> E keyword(Option option, E[] choices) {
    for (E choice : choices) {
      if (Text.lowerCase(choice.name()).equals(required(option))) {
        return choice;
      }
    }
    throw new AssertionError(option.key + " accepts a keyword that has no constant");
  }
}
