package gmp.explore.rewrite;

import java.util.List;

/** How far a class is rewritten. */
enum Role {
  /** The program or a library: it takes steps everywhere, and has fresh static state. */
  PROGRAM,
  /** A class of the JDK for threads: it takes a step wherever it synchronizes. */
  CONCURRENT,
  /**
   * A collection of the JDK, which the JDK's caches use too: it takes steps for the program only.
   */
  COLLECTION,
  /** Any other class of the JDK: it takes no steps, but its waits and clocks are under control. */
  QUIET,
  /** What loads, links and collects classes, and the explorer itself. */
  UNTOUCHED;

  private static final List<String> COLLECTIONS =
      List.of(
          "java/util/concurrent/ConcurrentHashMap",
          "java/util/ArrayDeque",
          "java/util/ArrayList",
          "java/util/BitSet",
          "java/util/HashMap",
          "java/util/HashSet",
          "java/util/LinkedHashMap",
          "java/util/LinkedList",
          "java/util/PriorityQueue",
          "java/util/TreeMap",
          "java/util/TreeSet",
          "java/text/SimpleDateFormat");

  private static final List<String> CONCURRENT_PREFIXES =
      List.of(
          "java/util/concurrent/",
          "java/util/Collections$Synchronized",
          "java/util/Hashtable",
          "java/util/Observable",
          "java/util/Stack",
          "java/util/Timer",
          "java/util/Vector",
          "java/lang/StringBuffer",
          "jdk/internal/misc/ThreadFlock");

  private static final List<String> QUIET_EXCEPTIONS =
      List.of("java/lang/ThreadBuilders", "jdk/internal/net/");

  private static final List<String> UNTOUCHED_PREFIXES =
      List.of(
          "gmp/",
          "java/lang/",
          "java/nio/charset/",
          "java/util/jar/",
          "java/util/zip/",
          "jdk/internal/",
          "com/sun/source/",
          "com/sun/tools/",
          "sun/instrument/",
          "sun/invoke/",
          "sun/launcher/",
          "sun/nio/fs/",
          "sun/reflect/");

  /** Few of the classes that the JVM loads as it starts need a change, and each takes time. */
  private static final List<String> EARLY_PREFIXES =
      List.of(
          "java/io/Buffered",
          "java/io/ByteArray",
          "java/io/Filter",
          "java/io/Print",
          "java/io/Pushback",
          "java/io/Reader",
          "java/io/StringWriter",
          "java/io/Writer",
          "java/lang/ThreadBuilders",
          "java/net/InetAddress",
          "java/time/Clock",
          "java/util/Date",
          "java/util/IdentityHashMap",
          "java/util/ImmutableCollections$MapN",
          "java/util/ImmutableCollections$Set",
          "java/util/Objects",
          "java/util/Random",
          "java/util/logging/",
          "sun/nio/ch/",
          "sun/nio/cs/Stream");

  /** The role of a class that is not the program's. */
  static Role inJdk(String name) {
    if (name.equals("java/lang/Thread")) {
      return CONCURRENT;
    } else if (COLLECTIONS.contains(name)) {
      return COLLECTION;
    } else if (name.startsWith("java/util/concurrent/ConcurrentHashMap")
        || name.startsWith("java/util/concurrent/ThreadLocalRandom")
        || startsWithAny(name, QUIET_EXCEPTIONS)) {
      return QUIET;
    } else if (startsWithAny(name, CONCURRENT_PREFIXES)) {
      return CONCURRENT;
    }
    return startsWithAny(name, UNTOUCHED_PREFIXES) ? UNTOUCHED : QUIET;
  }

  /** Whether a class of the JDK is worth rewriting if it was loaded before the explorer. */
  static boolean mattersEarly(String name) {
    return switch (inJdk(name)) {
      case UNTOUCHED -> false;
      case QUIET -> startsWithAny(name, EARLY_PREFIXES) || name.startsWith("java/util/concurrent/");
      default -> true;
    };
  }

  static boolean startsWithAny(String name, List<String> prefixes) {
    for (int i = 0; i < prefixes.size(); i++) {
      if (name.startsWith(prefixes.get(i))) {
        return true;
      }
    }
    return false;
  }
}
