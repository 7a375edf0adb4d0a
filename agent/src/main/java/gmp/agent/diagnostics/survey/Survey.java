package gmp.agent.diagnostics.survey;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.bytecode.patch.Miss;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.AllocationCounter;
import gmp.agent.jdk.DelaySchedulers;
import gmp.agent.jdk.Epoll;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.JvmCount;
import gmp.agent.jdk.Management;
import gmp.agent.jdk.MonitorMemory;
import gmp.agent.jdk.MonitorUnmounts;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.OsUsage;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.Snapshots;
import gmp.agent.jdk.UnsupportedJdk;
import gmp.agent.options.EarlyExit;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.List;

/**
 * Lists what this JDK lacks, in a JVM that ends before its program starts. Each line is {@link
 * #MARK}, an engine, {@link #REQUIRED} or {@link #OPTIONAL}, and what is missing, with spaces
 * between.
 */
public final class Survey {
  /** The system property that asks for a survey. */
  public static final String PROPERTY = "gmp.survey";

  public static final String FOLDER = "gmp/agent/diagnostics/survey/";
  public static final String MARK = "gmp-survey:";
  public static final String REQUIRED = "required";
  public static final String OPTIONAL = "optional";

  /** The last line of a survey that is whole. */
  public static final String END = "gmp-survey-ends";

  private Survey() {}

  /** Lists the rows that find no place. */
  public static void listRows(String engine, PatchTable table) {
    try {
      for (Miss miss : table.misses()) {
        print(engine, miss);
      }
    } catch (IOException | RuntimeException e) {
      print(engine, new Miss("classes that gmp cannot read (" + e + ")", true));
    }
  }

  /** Lists the first member that each class of {@code gmp.agent.jdk} fails to look up. */
  public static void listMembers(String engine, Instrumentation instrumentation) {
    OsUsage.enable(instrumentation);
    for (Class<?> type : BootPackages.classesOf("gmp/agent/jdk/")) {
      try {
        if (isNeeded(type)) {
          Internals.initialize(List.of(type));
        }
      } catch (NoClassDefFoundError usesOneThatIsListed) {
        // That class's own failure has been printed.
      } catch (LinkageError e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        String what = cause instanceof UnsupportedJdk ? cause.getMessage() : null;
        print(engine, new Miss(what == null ? "unknown internals (" + cause + ")" : what, true));
      }
    }
  }

  /** Ends the JVM. */
  public static Error end() {
    Log.write(END + "\n");
    return EarlyExit.with(0);
  }

  private static boolean isNeeded(Class<?> type) {
    if (type == MonitorUnmounts.class) {
      return Release.UNMOUNTS_AT_MONITORS;
    } else if (type == MonitorMemory.class) {
      return !Release.UNMOUNTS_AT_MONITORS;
    } else if (type == Snapshots.class) {
      return Release.HAS_SNAPSHOTS;
    } else if (type == DelaySchedulers.class) {
      return Release.MISSES_POOL_SHUTDOWNS;
    } else if (type == Epoll.class) {
      return Os.IS_LINUX;
    } else if (type == Management.class || type == JvmCount.class) {
      return OsUsage.isEnabled();
    }
    // It does without whatever it cannot find.
    return type != AllocationCounter.class;
  }

  private static void print(String engine, Miss miss) {
    String kind = miss.required() ? REQUIRED : OPTIONAL;
    Log.write(String.join(" ", MARK, engine, kind, Log.oneLine(miss.what())) + "\n");
  }
}
