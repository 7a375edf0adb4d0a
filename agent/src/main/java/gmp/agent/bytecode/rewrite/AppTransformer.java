package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;

import gmp.agent.options.Options;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Rewrites the program's classes. Register it as able to retransform, with {@link #NATIVE_PREFIX}
 * as its native-method prefix. It takes no lock that a program could hold.
 */
public final class AppTransformer implements ClassFileTransformer {
  /** Begins the name that a wrapped native method moves to. */
  public static final String NATIVE_PREFIX = "$gmp$";

  /** Called on whichever thread is loading a class. Class names are written with dots. */
  public interface Listener {
    /** Whether the program's {@code main} has yet to start. */
    boolean mainPending();

    /** Whether the engine needs to hear of a thread's first instruction and its timed waits. */
    default boolean adoptsThreads() {
      return false;
    }

    /** The class, or the part of the work on it that {@code why} names, was left alone. */
    void skipped(String className, String why);

    /**
     * The class is about to be defined with wrapped native methods. Not repeated on redefinition.
     */
    void nativesWrapped(@Nullable ClassLoader loader, String className);
  }

  private final Listener listener;
  private final ClassFilter filter;
  private final CheckPlanner planner;
  private final boolean wrapsNatives;
  private final @Nullable File dumpDirectory;
  private final WrappedClasses wrapped = new WrappedClasses();
  private final AtomicLong rewritten = new AtomicLong();
  private final AtomicLong skipped = new AtomicLong();
  private volatile @Nullable String unwrappable;

  /** Creates a transformer that follows the options and reports to the listener. */
  public AppTransformer(Options options, Listener listener) {
    this.listener = listener;
    filter = new ClassFilter(options);
    planner = new CheckPlanner(options.preempt(), options.async());
    wrapsNatives = options.syscalls() || options.lockNative();
    dumpDirectory = options.dumpClasses();
  }

  /** How many times a class was changed. A class that needs no change is not counted. */
  public long classesRewritten() {
    return rewritten.get();
  }

  /** How many times a class could not be rewritten and was left as it was. */
  public long classesSkipped() {
    return skipped.get();
  }

  /**
   * Those of the loaded classes that are the program's. An AOT cache loads them before any agent
   * starts, and only ever in the system loader. Other loaders at this time are other agents' own.
   */
  public List<Class<?>> loadedTooEarly(Class<?>[] loaded) {
    ClassLoader system = ClassLoader.getSystemClassLoader();
    List<Class<?>> early = new ArrayList<>();
    for (Class<?> type : loaded) {
      if (type.getClassLoader() == system && !type.isArray() && !type.isHidden()) {
        String name = type.getName().replace('.', '/');
        if (ClassFilter.isApplication(type.getModule(), name)
            || ClassFilter.isSourceLauncher(name)) {
          early.add(type);
        }
      }
    }
    return early;
  }

  /** The name of a class whose native methods it was too late to wrap, if there has been one. */
  public @Nullable String unwrappable() {
    return unwrappable;
  }

  /** Counts and reports a class that could not be rewritten. */
  public void skip(String className, Throwable why) {
    skipped.incrementAndGet();
    listener.skipped(className, why.toString());
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String className,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    return transform(null, loader, className, redefined, domain, classFile);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable Module module,
      @Nullable ClassLoader loader,
      @Nullable String className,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader == null || filter.isJdkLoader(loader)) {
      return null;
    }
    String name = className;
    try {
      if (name == null) { // A loader need not say what it is defining.
        name = new ClassReader(classFile).getClassName();
      }
      boolean application = ClassFilter.isApplication(module, name);
      if (!application && !ClassFilter.isSourceLauncher(name)) {
        return null;
      }
      boolean firstLoad = redefined == null;
      boolean checks = application && filter.getsChecks(name);
      boolean natives =
          application && wrapsNatives && (firstLoad || wrapped.contains(loader, name));
      boolean main = listener.mainPending();
      boolean threads = application && listener.adoptsThreads();
      if (!application && !main) {
        return null;
      }
      ClassScan scan = new ClassScan(classFile);
      boolean everyMethod =
          main
              || scan.skim.hasNative
              || (checks && !planner.isSparse())
              || (threads && ThreadSites.mayBeIn(scan))
              || ParkSites.mayBeIn(scan)
              || scan.mentions(BridgeCalls.BRIDGE);
      if (everyMethod) {
        scan.openAll();
      } else if (!checks || scan.openSkimmed().methods.length == 0) {
        return null;
      }
      byte[] result = scan.callsBridge() ? null : rewrite(scan, checks, natives, main, threads);
      if (natives && firstLoad && hasWrappers(scan)) {
        listener.nativesWrapped(loader, dotted(name));
        wrapped.add(loader, name);
      }
      if (application && wrapsNatives && !natives && hasBareNative(scan)) {
        unwrappable = dotted(name);
        listener.skipped(dotted(name), "it loaded before gmp, so no native method is wrapped");
      }
      if (result != null) {
        dump(name, result);
        rewritten.incrementAndGet();
      }
      return result;
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      // The JVM would drop it without a word.
      skip(name == null ? "(unnamed)" : dotted(name), e);
      return null;
    }
  }

  private byte @Nullable [] rewrite(
      ClassScan scan, boolean checks, boolean natives, boolean main, boolean threads) {
    for (MethodScan method : scan.methods) {
      method.wrapNative = natives && canWrap(scan, method);
      if (method.wrapNative) {
        WrapperNames.add(dotted(scan.name), method.name);
      }
      method.mainPrologue = main && method.isMain() && canMove(scan, method);
    }
    ParkSites.mark(scan);
    if (threads) {
      ThreadSites.mark(scan);
    }
    if (checks) {
      planner.plan(scan);
    }
    return ClassRewriter.rewrite(scan);
  }

  private static boolean canWrap(ClassScan scan, MethodScan method) {
    return method.isAny(ACC_NATIVE)
        && !method.name.startsWith("<") // The JVM ignores the flag on a class initializer.
        && !method.name.startsWith(NATIVE_PREFIX)
        && scan.methodNumber(NATIVE_PREFIX + method.name, method.descriptor) < 0;
  }

  private static boolean hasBareNative(ClassScan scan) {
    for (MethodScan method : scan.methods) {
      if (canWrap(scan, method)) {
        return true;
      }
    }
    return false;
  }

  private boolean canMove(ClassScan scan, MethodScan main) {
    Code code = main.code;
    if (code == null && !main.wrapNative) {
      return false;
    }
    String obstacle = null;
    if (main.isAny(ACC_SYNCHRONIZED)) {
      obstacle = "synchronized"; // The launcher's thread would hold the monitor that G 1 needs.
    } else if (code != null
        && code.lengthWith(BridgeCalls.MAX_MAIN_PROLOGUE_LENGTH, main.loopChecks)
            > Code.MAX_LENGTH) {
      obstacle = "too long";
    }
    if (obstacle != null) {
      listener.skipped(dotted(scan.name), "main is " + obstacle + ", so it stays on its OS thread");
    }
    return obstacle == null;
  }

  /** Wrappers made now, or earlier if these bytes are the rewriter's own output. */
  private static boolean hasWrappers(ClassScan scan) {
    for (MethodScan method : scan.methods) {
      if (method.wrapNative
          || (method.isAny(ACC_NATIVE) && method.name.startsWith(NATIVE_PREFIX))) {
        return true;
      }
    }
    return false;
  }

  private void dump(String name, byte[] classFile) {
    if (dumpDirectory != null) {
      try {
        ClassDump.write(dumpDirectory, name, classFile);
      } catch (IOException | SecurityException e) {
        listener.skipped(dotted(name), "rewritten, but not dumped: " + e.getMessage());
      }
    }
  }

  private static String dotted(String internalName) {
    return internalName.replace('/', '.');
  }
}
