package gmp.explore.rewrite;

import gmp.explore.control.Op;
import java.util.List;

/** How a call from the program is treated, by the class and method that it names. */
enum JdkCall {
  /** It is not to the JDK, or is to something trivial. */
  PLAIN(""),
  /** It is to something with hooks of its own, such as a clock, which must take their steps. */
  LOUD("callLoudly"),
  /** It is to a collection, a thread or an atomic operation, and may take more steps inside. */
  OPEN("call"),
  CONCURRENT("callConcurrent"),
  /** Other threads may see its effect, but it is a single step. */
  SHARED("callShared"),
  /** It is to a {@code StringBuilder}, which is seldom shared, and so is treated like an array. */
  BUILDER("element"),
  /** Other threads have no reason to run first. */
  QUIET("callQuietly");

  private static final List<String> JDK = List.of("java/", "javax/", "jdk/", "sun/", "com/sun/");

  private static final List<String> SHARED_PREFIXES =
      List.of(
          "java/io/",
          "java/net/",
          "java/nio/",
          "javax/net/",
          "java/lang/AutoCloseable",
          "java/text/",
          "java/security/MessageDigest",
          "java/util/Calendar",
          "java/util/Scanner",
          "java/util/regex/Matcher");

  private static final List<String> QUIET_PREFIXES =
      List.of(
          "java/lang/Class",
          "java/lang/Module",
          "java/lang/Process",
          "java/lang/Runtime",
          "java/lang/StackWalker",
          "java/lang/System$",
          "java/util/Currency",
          "java/util/Date",
          "java/util/Formatter",
          "java/util/GregorianCalendar",
          "java/util/Locale",
          "java/util/ResourceBundle",
          "java/util/ServiceLoader",
          "java/util/TimeZone",
          "java/util/UUID");

  private static final List<String> PLAIN_PREFIXES =
      List.of(
          "java/lang/RuntimeException",
          "java/lang/ThreadLocal",
          "java/lang/invoke/MethodHandle",
          "java/lang/ref/",
          "java/math/",
          "java/util/Comparator",
          "java/util/Optional",
          "java/util/concurrent/Callable",
          "java/util/concurrent/ThreadLocalRandom",
          "java/util/function/",
          "java/util/stream/");

  private static final List<String> OPEN_PREFIXES =
      List.of(
          "java/lang/Iterable",
          "java/lang/StringBuffer",
          "java/lang/Thread",
          "java/lang/invoke/VarHandle",
          "sun/misc/Unsafe");

  final String hook;

  JdkCall(String hook) {
    this.hook = hook;
  }

  static boolean isJdk(String owner) {
    return Role.startsWithAny(owner, JDK);
  }

  static JdkCall of(String owner, String name, boolean hasReceiver) {
    if (!isJdk(owner) || Role.startsWithAny(owner, PLAIN_PREFIXES)) {
      return PLAIN;
    } else if (Role.startsWithAny(owner, SHARED_PREFIXES) || readsClock(owner, name)) {
      return SHARED;
    } else if (Role.startsWithAny(owner, QUIET_PREFIXES)
        || name.startsWith("format")
        || name.equals("printStackTrace")) {
      return QUIET;
    } else if (owner.startsWith("java/util/concurrent/")) {
      return hasReceiver && !owner.endsWith("/TimeUnit") ? CONCURRENT : LOUD;
    } else if (owner.equals("java/lang/StringBuilder")) {
      return hasReceiver ? BUILDER : PLAIN;
    } else if (name.equals("nanoTime") || name.equals("currentTimeMillis")) {
      return LOUD;
    } else if (owner.equals("java/lang/Thread") && !hasReceiver) {
      return name.equals("interrupted") || name.equals("activeCount") ? OPEN : LOUD;
    } else if (Role.startsWithAny(owner, OPEN_PREFIXES) || isDirectlyIn("java/util/", owner)) {
      return hasReceiver ? OPEN : PLAIN;
    }
    return isDirectlyIn("java/lang/", owner) ? PLAIN : QUIET;
  }

  /** The kind of step that the call is. */
  static Op op(String owner, String name) {
    if (owner.equals("java/lang/invoke/VarHandle") || owner.equals("sun/misc/Unsafe")) {
      return Code.onlyReads(name) ? Op.CALL : Op.WRITE;
    }
    return readsClock(owner, name) ? Op.CLOCK : Op.CALL;
  }

  private static boolean readsClock(String owner, String name) {
    return (owner.startsWith("java/time/")
            && (name.equals("now") || name.equals("instant") || name.equals("millis")))
        || (owner.equals("java/util/Date") && name.equals("<init>"));
  }

  private static boolean isDirectlyIn(String folder, String owner) {
    return owner.startsWith(folder) && owner.indexOf('/', folder.length()) < 0;
  }
}
