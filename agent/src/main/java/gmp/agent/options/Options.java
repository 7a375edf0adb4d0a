package gmp.agent.options;

import java.io.File;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The agent's settings, checked and immutable. Each accessor is a look-up: hot paths keep a copy.
 */
public final class Options {
  private final Map<Option, Object> values;

  private Options(Map<Option, Object> values) {
    this.values = values;
  }

  /**
   * Reads the agent's argument, and checks that the files it names can be written.
   *
   * @param environment consulted for {@code GOMAXPROCS}
   * @throws OptionException for the first bad option
   */
  public static Options parse(@Nullable String args, Map<String, String> environment)
      throws OptionException {
    Map<Option, Object> values = Parser.parse(args == null ? "" : args);
    String gomaxprocs = environment.get("GOMAXPROCS");
    long procs = gomaxprocs == null ? -1 : Values.wholeNumber(Text.unquote(gomaxprocs));
    if (procs > 0) {
      values.putIfAbsent(Option.PROCS, (int) Math.min(procs, Values.MAX_PROCS));
    }
    Options options = new Options(values);
    if (!options.helpWanted()) {
      options.checkOutputs();
    }
    return options;
  }

  /** The table that {@code help} prints, ending in a line break. */
  public static String help() {
    return Help.table();
  }

  private void checkOutputs() throws OptionException {
    File trace = trace();
    File stats = stats();
    File dump = dumpClasses();
    if (dump != null) {
      OutputPaths.checkDirectory(Option.DUMPCLASSES, dump);
    }
    if (trace != null) {
      OutputPaths.checkFile(Option.TRACE, trace);
    }
    if (stats != null) {
      OutputPaths.checkFile(Option.STATS, stats);
      if (trace != null && trace.getAbsoluteFile().equals(stats.getAbsoluteFile())) {
        throw OptionException.badValue(
            Option.STATS, stats.getPath(), "expected a file other than the trace's");
      }
    }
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
    return (File) values.get(Option.TRACE);
  }

  /** Where the counters go at exit. */
  public @Nullable File stats() {
    return (File) values.get(Option.STATS);
  }

  /** The directory for rewritten classes, which exists. */
  public @Nullable File dumpClasses() {
    return (File) values.get(Option.DUMPCLASSES);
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
