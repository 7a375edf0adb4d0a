package gmp.agent.engine;

import gmp.agent.base.Log;
import gmp.agent.jdk.Internals;
import gmp.agent.options.Globs;
import gmp.agent.options.Options;
import org.jspecify.annotations.Nullable;

/** Decides which platform threads are left alone as OS threads, and says why. */
public final class ThreadPolicy {
  private static final long KILOBYTE = 1024;

  /** Threads of the JDK that must run even when every P is stuck, or that carry virtual threads. */
  private static final String[] SERVICE_CLASSES = {
    "jdk.internal.misc.InnocuousThread",
    "jdk.internal.misc.CarrierThread",
    "jdk.internal.misc.Signal$",
    "jdk.jfr."
  };

  /** Toolkits tie their windows and contexts to OS threads, in native code inside the JDK. */
  private static final String[] TOOLKIT_CLASSES = {
    "java.awt.",
    "sun.awt.",
    "sun.java2d.",
    "sun.lwawt.",
    "com.sun.media.sound.",
    "com.sun.glass.",
    "com.sun.javafx."
  };

  private static final String[] TOOLKIT_NAMES = {
    "AWT-", "JavaFX Application Thread", "QuantumRenderer-"
  };

  private static final String FIRST_THREAD = "JAVA_STARTED_ON_FIRST_THREAD_";

  private final boolean onFirstThread = startedOnFirstThread();
  private final boolean convert;
  private final Globs keep;
  private final long defaultStackSize = findDefaultStackSize();

  /** Reads {@code convert} and {@code keep}. */
  public ThreadPolicy(Options options) {
    this.convert = options.convert();
    this.keep = options.keep();
  }

  /** The stack size of a thread that asks for none. */
  public long defaultStackSize() {
    return defaultStackSize;
  }

  /**
   * Whether a thread that is being started becomes a G.
   *
   * @param stackNeeded the stack that it asked for, if the engine's Gs cannot choose theirs
   */
  public boolean converts(Thread thread, @Nullable Object task, long stackNeeded) {
    return thread instanceof GoroutineThread
        || (convert && isNotKept(thread, whyKept(thread, task, stackNeeded)));
  }

  /** Whether the launcher's thread becomes G 1. */
  public boolean convertsMain(Thread main) {
    return onFirstThread
        ? isNotKept(main, "it must stay on the process's first thread")
        : converts(main, null, 0);
  }

  /** macOS's launcher keeps {@code -XstartOnFirstThread} from the JVM, and sets a variable. */
  private static boolean startedOnFirstThread() {
    for (String name : System.getenv().keySet()) {
      // One with another id is inherited from a parent. Asking for our own id is slow.
      if (name.startsWith(FIRST_THREAD)
          && name.equals(FIRST_THREAD + ProcessHandle.current().pid())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNotKept(Thread thread, @Nullable String why) {
    if (why != null && Log.isVerbose()) {
      Log.detail("thread \"" + thread.getName() + "\" is left alone: " + why);
    }
    return why == null;
  }

  private @Nullable String whyKept(Thread thread, @Nullable Object task, long stackNeeded) {
    Class<?> type = thread.getClass();
    Class<?> taskType = task == null ? type : task.getClass();
    if (!keep.isEmpty() && (keep.matches(thread.getName()) || keep.matches(type.getName()))) {
      return "it matches keep";
    }
    if (thread instanceof StandInThread) {
      return "it carries virtual threads for a converted thread";
    }
    if (stackNeeded > defaultStackSize) {
      return "it asks for a larger stack than the default";
    }
    if (isIn(type, SERVICE_CLASSES) || isIn(taskType, SERVICE_CLASSES)) {
      return "it serves the JDK";
    }
    if (taskType.getClassLoader() == null && thread.getName().equals("process reaper")) {
      return "it serves the JDK"; // On JDK 17 it is a plain Thread.
    }
    if (isIn(type, TOOLKIT_CLASSES)
        || isIn(taskType, TOOLKIT_CLASSES)
        || startsWithAny(thread.getName(), TOOLKIT_NAMES)) {
      return "it belongs to a desktop toolkit";
    }
    return null;
  }

  private static boolean isIn(Class<?> type, String[] prefixes) {
    return type != Thread.class
        && type.getModule().isNamed()
        && startsWithAny(type.getName(), prefixes);
  }

  private static boolean startsWithAny(String text, String[] prefixes) {
    for (String prefix : prefixes) {
      if (text.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** The management API would know, but it is slow to load and may be absent. */
  private static long findDefaultStackSize() {
    String arch = System.getProperty("os.arch", "");
    long builtIn = (arch.equals("amd64") || arch.equals("x86_64") ? 1 : 2) * KILOBYTE * KILOBYTE;
    long size = 0;
    for (String argument : Internals.jvmArguments()) {
      if (argument.startsWith("-Xss")) {
        size = parseSize(argument.substring("-Xss".length()));
      } else if (argument.startsWith("-XX:ThreadStackSize=")) {
        size = parseSize(argument.substring(argument.indexOf('=') + 1)) * KILOBYTE;
      }
    }
    return size > 0 ? size : builtIn;
  }

  /** The JVM has accepted the text already. */
  private static long parseSize(String text) {
    int unit = "kmgt".indexOf(Character.toLowerCase(text.charAt(text.length() - 1))) + 1;
    String digits = unit == 0 ? text : text.substring(0, text.length() - 1);
    boolean hex = digits.regionMatches(true, 0, "0x", 0, 2);
    return Long.parseLong(hex ? digits.substring(2) : digits, hex ? 16 : 10) << (10 * unit);
  }
}
