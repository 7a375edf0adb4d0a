package gmp.agent.engine.groups;

import gmp.agent.base.BootPackages;
import gmp.agent.base.Log;
import gmp.agent.bytecode.buddy.Features;
import gmp.agent.bytecode.rewrite.JdkChecks;
import gmp.agent.bytecode.rewrite.early.EarlyClasses;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Locks;
import gmp.agent.jdk.OsUsage;
import gmp.agent.options.Globs;
import gmp.agent.options.GroupOptions;
import gmp.agent.options.MethodGlob;
import gmp.agent.options.Options;
import gmp.agent.options.Preempt;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.GState;
import gmp.runtime.Group;
import gmp.runtime.Groups;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Makes groups, and applies the options about them, at the start or later. */
public final class GroupSetup {
  /** For {@code BootPackages.define}, which must precede any other use of this package. */
  public static final String FOLDER = "gmp/agent/engine/groups/";

  // Guarded by the class's lock.
  private static final Map<Group, Globs> THREADS = new LinkedHashMap<>();
  private static final Map<Group, List<MethodGlob>> METHODS = new LinkedHashMap<>();

  private static volatile boolean started;

  private GroupSetup() {}

  /** The group of this name, which is made if need be. */
  public static Group named(String name) {
    if (!started) {
      start();
    }
    return Installed.scheduler().groups().named(name);
  }

  /** Whether the options' groups can all be made. */
  public static boolean hasRoomFor(Options options) {
    Groups groups = Installed.scheduler().groups();
    int count = Math.max(1, groups.all().size());
    for (GroupOptions each : options.groups()) {
      count += groups.find(each.name()) == null ? 1 : 0;
    }
    return count <= Groups.MAX_GROUPS;
  }

  /** Changes what the options name, and leaves the rest. */
  public static synchronized void apply(Options options) {
    Groups groups = Installed.scheduler().groups();
    boolean newThreads = false;
    boolean newMethods = false;
    for (GroupOptions each : options.groups()) {
      Group group = named(each.name());
      tune(groups, group, each);
      Globs threads = each.threads();
      if (threads != null) {
        THREADS.put(group, threads);
        newThreads = true;
      }
      List<MethodGlob> methods = each.methods();
      if (methods != null) {
        METHODS.put(group, methods);
        newMethods = true;
      }
    }
    if (newThreads) {
      groups.follow(new ThreadRules(THREADS));
    }
    if (newMethods) {
      Scopes.follow(METHODS);
      BootPackages.define(Features.FOLDER);
      Features.install("GroupMethods", options, Installed.instrumentation());
    }
  }

  private static void tune(Groups groups, Group group, GroupOptions settings) {
    Integer weight = settings.weight();
    if (weight != null) {
      groups.weigh(group, weight);
    }
    Double limit = settings.limit();
    if (limit != null) {
      groups.limit(group, limit);
    }
    Boolean idle = settings.idle();
    if (idle != null) {
      groups.idle(group, idle);
    }
  }

  private static synchronized void start() {
    if (started) {
      return;
    }
    Instrumentation instrumentation = Installed.instrumentation();
    if (!OsUsage.isEnabled()) {
      OsUsage.enable(instrumentation);
    }
    // No hook may be left to initialize a class.
    Internals.initialize(List.of(Locks.class, Scopes.class));
    Installed.scheduler().groups().inversions().findWith(new HolderSearch());
    started = true;
    if (Installed.engine().options().preempt() != Preempt.OFF) {
      addChecksToJdk(instrumentation);
    }
  }

  /**
   * HotSpot never again compiles a method whose class has been retransformed under it, and the
   * frame would get no checks anyway. So a class that is in use is left as it is.
   */
  private static void addChecksToJdk(Instrumentation instrumentation) {
    instrumentation.addTransformer(new JdkChecks(), true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getClassLoader() == null
          && JdkChecks.covers(type.getName().replace('.', '/'))
          && instrumentation.isModifiableClass(type)) {
        loaded.add(type);
      }
    }
    BootPackages.define("gmp/agent/bytecode/rewrite/early/");
    Set<String> inUse = classesInUse();
    List<Class<?>> unused = new ArrayList<>();
    for (Class<?> type : loaded) {
      if (inUse.contains(type.getName())) {
        Log.detail("class " + type.getName() + " gets no checks: a thread is running in it");
      } else {
        unused.add(type);
      }
    }
    EarlyClasses.retransform(
        unused,
        new BiConsumer<String, Throwable>() {
          @Override
          public void accept(String className, Throwable why) {
            Log.detail("class " + className + " gets no checks: " + why);
          }
        },
        instrumentation);
  }

  /**
   * A thread that waits is mostly not in the middle of a computation, and there may be millions.
   */
  private static Set<String> classesInUse() {
    Set<String> names = new HashSet<>();
    for (Fiber fiber : Installed.scheduler().fibers()) {
      G g = fiber.g();
      if (g != null && g.state() != GState.WAITING) {
        for (StackTraceElement frame : fiber.thread().getStackTrace()) {
          names.add(frame.getClassName());
        }
      }
    }
    return names;
  }
}
