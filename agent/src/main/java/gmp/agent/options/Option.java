package gmp.agent.options;

import org.jspecify.annotations.Nullable;

/** The table of options, in the order that help prints them. */
enum Option {
  PROCS(Kind.COUNT, "N", null, "Number of Ps, 1 to 1024; else GOMAXPROCS, else the CPUs allowed"),
  PREEMPT(
      Kind.KEYWORD,
      "all|calls|loops|off",
      "all",
      "Checks at method prologues (calls), loop back edges (loops)"),
  INCLUDE(
      Kind.CLASS_GLOBS,
      "GLOBS",
      null,
      "Only these classes get checks, such as com.acme.*:org.demo.*"),
  EXCLUDE(Kind.CLASS_GLOBS, "GLOBS", null, "These classes get no checks"),
  SLICE(Kind.DURATION, "DURATION", "10ms", "How long a G runs before sysmon asks it to yield"),
  ASYNC("on", "Take the P from a G that reaches no check"),
  SYSCALLS("on", "Wrap blocking calls in entersyscall and exitsyscall"),
  BLOCKING(
      Kind.METHOD_GLOBS,
      "CLASS#METHOD",
      null,
      "These methods count as system calls, such as com.acme.Store#read*"),
  NETPOLL("on", "Use gmp's own poller; off leaves sockets to the JDK's"),
  CONVERT("on", "Run platform threads as Gs"),
  VIRTUAL("on", "Run the program's virtual threads on gmp too"),
  KEEP(Kind.NAME_GLOBS, "GLOBS", null, "Threads left as OS threads, by name or class"),
  WIDEN(
      Kind.NAME_GLOBS,
      "GLOBS",
      null,
      "Pools whose threads have these names may grow while their workers wait"),
  WIDENMAX(Kind.COUNT, "N", "10000", "The most workers that such a pool gets"),
  NATIVE(
      Kind.KEYWORD,
      "lock|free",
      "lock",
      "Whether a thread stays on its OS thread after calling native code"),
  MAXTHREADS(
      Kind.COUNT,
      "N",
      "10000",
      "Most OS threads that run Gs; unless given, one more for each thread"),
  ENGINE(Kind.KEYWORD, "auto|continuations|threads", "auto", "How a G keeps its stack"),
  USAGE(
      Kind.KEYWORD,
      "sampled|exact",
      "sampled",
      "A thread's CPU time and blocked count before they are first read"),
  GROUP_THREADS(Kind.NAME_GLOBS, "GLOBS", null, "Threads in the group, by name or class"),
  GROUP_METHODS(
      Kind.METHOD_GLOBS,
      "CLASS#METHOD",
      null,
      "A thread is in the group while it is inside one of these"),
  GROUP_WEIGHT(Kind.COUNT, "N", "100", "The group's share of the CPU under contention, 1 to 10000"),
  GROUP_LIMIT(Kind.CPUS, "CPUS", null, "The most that the group uses, such as 0.5"),
  GROUP_IDLE("off", "The group runs only when nothing else would"),
  CHECKDEAD("off", "When nothing can wake any G, print a dump and exit with status 2"),
  SCHEDTRACE(Kind.PERIOD, "DURATION", "off", "Print the scheduler's state this often"),
  SCHEDDETAIL("off", "Add every P, M and G to schedtrace"),
  INITTRACE("off", "Print what each step of start-up cost"),
  TRACE(Kind.FILE, "FILE", "off", "Record an execution trace"),
  RECORDER(Kind.PERIOD, "DURATION", "off", "Keep this much of the latest trace in memory"),
  STATS(Kind.FILE, "FILE", "off", "Write the counters as one JSON object at exit"),
  VERBOSE("off", "Say which engine runs, and what was left alone and why"),
  DUMPCLASSES(Kind.DIRECTORY, "DIR", "off", "Write the rewritten classes, for inspection"),
  ENABLED("on", "off leaves the JVM untouched, and writes no file"),
  CONFIG(Kind.FILE, "FILE", "off", "More options, as a Java properties file in UTF-8"),
  HELP(Kind.SWITCH, "", null, "Print this table and exit");

  /** What a value looks like. */
  enum Kind {
    SWITCH,
    KEYWORD,
    COUNT,
    CPUS,
    DURATION,
    /** A duration, or off. */
    PERIOD,
    CLASS_GLOBS,
    NAME_GLOBS,
    METHOD_GLOBS,
    FILE,
    DIRECTORY
  }

  static final String OF_GROUP = "group.NAME.";

  final String key = Text.lowerCase(name()).replace("group_", OF_GROUP);
  final Kind kind;

  /** The value as help shows it. For a keyword, its choices. */
  final String syntax;

  /** The default, as a user would write it. */
  final @Nullable String fallback;

  final String meaning;

  Option(String fallback, String meaning) {
    this(Kind.SWITCH, "on|off", fallback, meaning);
  }

  Option(Kind kind, String syntax, @Nullable String fallback, String meaning) {
    this.kind = kind;
    this.syntax = syntax;
    this.fallback = fallback;
    this.meaning = meaning;
  }

  static @Nullable Option named(String key) {
    for (Option option : values()) {
      if (option.key.equals(key)) {
        return option;
      }
    }
    return null;
  }

  /** Whether each group has a value of its own. */
  boolean isOfGroup() {
    return key.startsWith(OF_GROUP);
  }

  boolean takesGlobs() {
    return kind == Kind.CLASS_GLOBS || kind == Kind.NAME_GLOBS || kind == Kind.METHOD_GLOBS;
  }

  String usage() {
    return syntax.isEmpty() ? key : key + "=" + syntax;
  }
}
