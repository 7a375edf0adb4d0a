package gmp.agent.engine;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.Management;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Hooks that list the platform threads as the program would have had them, on either engine. */
public final class ThreadLists {
  private ThreadLists() {}

  /** Adds the rows. On JDK 17 a thread group keeps a list of its own, which needs no hook. */
  public static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(ThreadLists.class);
    table.add(
        "java/lang/Thread",
        atReturn("getAllThreads()", hooks.named("allThreads")).since(19),
        atReturn("getAllStackTraces()", hooks.named("dropHidden")));
    table.add(
        "sun/management/ThreadImpl",
        redirect("ThreadImpl.getThreads", hooks.named("beanThreads")).optional(),
        atReturn("resetPeakThreadCount()", new Hooks(ThreadCounts.class).named("resetPeak"))
            .optional());
  }

  /** The JVM's platform threads without gmp's own, and with those that have no OS thread. */
  public static Thread[] allThreads(Thread[] osThreads) {
    Engine engine = Installed.engineOrNull();
    List<Thread> all = withoutHidden(osThreads);
    if (engine != null) {
      all.addAll(engine.unlistedThreads());
    }
    return all.toArray(new Thread[0]);
  }

  /** The same, for {@code ThreadMXBean}. */
  public static Thread[] beanThreads() {
    return allThreads(Management.JVM.getThreads());
  }

  /** The OS threads that are the program's or the JDK's. */
  public static List<Thread> withoutHidden(Thread[] osThreads) {
    List<Thread> kept = new ArrayList<>(osThreads.length);
    for (Thread thread : osThreads) {
      if (!isHidden(thread)) {
        kept.add(thread);
      }
    }
    return kept;
  }

  /** The result of {@code Thread.getAllStackTraces}. Each engine then corrects the stacks. */
  public static Map<Thread, StackTraceElement[]> dropHidden(Map<Thread, StackTraceElement[]> all) {
    for (Iterator<Thread> threads = all.keySet().iterator(); threads.hasNext(); ) {
      if (isHidden(threads.next())) {
        threads.remove();
      }
    }
    return all;
  }

  /** Whether an OS thread is there only because of gmp. */
  public static boolean isHidden(Thread osThread) {
    Engine engine = Installed.engineOrNull();
    return engine != null && engine.isHidden(osThread);
  }
}
