package gmp.agent.bytecode.rewrite;

import gmp.agent.base.Log;
import gmp.agent.options.Preempt;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Adds dormant checks to the parts of the JDK in which a thread can compute for long, so that a
 * group's limit holds there. None of them is code that the scheduler runs, or that runs during an
 * access to off-heap memory.
 */
public final class JdkChecks implements ClassFileTransformer {
  private static final String[] PREFIXES = {
    "java/math/",
    "java/util/regex/",
    "java/util/stream/",
    "java/util/ArrayPrefixHelpers",
    "java/util/ArraysParallelSortHelpers",
    "java/util/ComparableTimSort",
    "java/util/DualPivotQuicksort",
    "java/util/TimSort",
    "java/util/PrimitiveIterator",
    "java/util/Spliterator",
    "java/util/zip/DeflaterInputStream",
    "java/util/zip/DeflaterOutputStream",
    "java/util/zip/GZIPOutputStream",
    "java/util/zip/InflaterOutputStream",
    "java/util/zip/ZipOutputStream",
    "com/sun/crypto/provider/PBKDF2KeyImpl"
  };

  /** The nodes of a regular expression that try again, by a recursion through other classes. */
  private static final String[] BACKTRACKING = {
    "Branch",
    "Curly",
    "CharPropertyGreedy",
    "BmpCharPropertyGreedy",
    "GroupCurly",
    "LazyLoop",
    "Loop",
    "Ques"
  };

  private static final String NODES = "java/util/regex/Pattern$";

  private final CheckPlanner planner = new CheckPlanner(Preempt.ALL, true);

  /** Whether a class of the boot loader gets checks. The name is in internal form. */
  public static boolean covers(String name) {
    for (String prefix : PREFIXES) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    // The loop of a stream is in its source's spliterator.
    return name.endsWith("Spliterator")
        && (name.startsWith("java/util/") || name.startsWith("jdk/internal/util/random/"));
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader != null || name == null || !covers(name)) {
      return null;
    }
    try {
      return withChecks(name, classFile);
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      // The JVM would drop it without a word.
      Log.detail("class " + name.replace('/', '.') + " gets no checks: " + e);
      return null;
    }
  }

  private byte @Nullable [] withChecks(String name, byte[] classFile) {
    ClassScan scan = new ClassScan(classFile);
    for (int method = 0; backtracks(name) && method < scan.methodCount(); method++) {
      if (scan.methodName(method).startsWith("match")) {
        scan.skim.branchingRecursions.set(method);
      }
    }
    if (scan.openSkimmed().methods.length == 0 || scan.callsBridge()) {
      return null;
    }
    planner.plan(scan);
    return ClassRewriter.rewrite(scan);
  }

  private static boolean backtracks(String name) {
    for (String node : BACKTRACKING) {
      if (name.startsWith(NODES) && name.substring(NODES.length()).equals(node)) {
        return true;
      }
    }
    return false;
  }
}
