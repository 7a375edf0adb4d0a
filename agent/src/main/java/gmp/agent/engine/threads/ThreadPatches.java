package gmp.agent.engine.threads;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.divert;
import static gmp.agent.bytecode.patch.Edit.implement;
import static gmp.agent.bytecode.patch.Edit.redirect;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.parks.ParkHooks;
import gmp.agent.jdk.Release;

/** Where the threads engine changes how threads start, sleep, end and are seen. */
public final class ThreadPatches {

  private static final String THREAD = "java/lang/Thread";

  /** The JDK's threads that override {@code run} and may call the program's code from it. */
  private static final String[] SUBCLASSES = {
    "java/util/concurrent/ForkJoinWorkerThread", "java/util/TimerThread"
  };

  private ThreadPatches() {}

  /** Adds the rows, and those of {@link BlockingPatches}. */
  public static void addTo(PatchTable table) {
    life(table);
    sleeps(table);
    views(table);
    monitoring(table);
    BlockingPatches.addTo(table);
  }

  private static void life(PatchTable table) {
    Hooks hooks = new Hooks(LifeHooks.class);
    Edit begin = atEntry("run()", hooks.named("begin")).optional();
    table.add(
        THREAD,
        redirect("Thread.start0", hooks.named("start")),
        begin,
        atReturn("interrupt()", new Hooks(ParkHooks.class).named("interrupted")),
        atReturn("exit()", hooks.named("end")));
    for (String subclass : SUBCLASSES) {
      table.add(subclass, begin);
    }
  }

  private static void sleeps(PatchTable table) {
    Hooks hooks = new Hooks(SleepHooks.class);
    Hooks parks = new Hooks(ParkHooks.class);
    if (Release.WAITS_ARE_NATIVE) {
      table.add(
          THREAD,
          implement("sleep(J)", hooks.named("sleepMillis")),
          implement("yield()", parks.named("giveWay")));
      return;
    }
    table.add(
        THREAD,
        divert("sleep(J)", hooks.named("sleepsMillis"), hooks.named("sleepMillis")).optional(),
        divert("sleep(JI)", hooks.named("sleepsNanos"), hooks.named("sleepNanos")).optional(),
        divert(
                "sleep(Ljava/time/Duration;)",
                hooks.named("sleepsDuration"),
                hooks.named("sleepDuration"))
            .optional(),
        divert("yield()", parks.named("onG"), parks.named("giveWay")).optional());
  }

  private static void monitoring(PatchTable table) {
    Hooks hooks = new Hooks(BeanHooks.class);
    table.add(
        "sun/management/ThreadImpl",
        redirect("ThreadImpl.getThreadInfo1", hooks.named("threadInfo")).optional(),
        redirect("ThreadImpl.dumpThreads0", hooks.named("dumpThreads")).optional(),
        redirect("VMManagement.getLiveThreadCount", hooks.named("liveCount")).optional(),
        redirect("VMManagement.getDaemonThreadCount", hooks.named("daemonCount")).optional(),
        atReturn("getPeakThreadCount()", hooks.named("peak")).optional(),
        redirect("VMManagement.getTotalThreadCount", hooks.named("startedCount")).optional());
  }

  private static void views(PatchTable table) {
    Hooks hooks = new Hooks(ViewHooks.class);
    table.add(
        THREAD,
        atReturn("isInterrupted()", hooks.named("isInterrupted")),
        atReturn("getState()", hooks.named("state")),
        atReturn("getStackTrace()", hooks.named("stackTrace")),
        atReturn("getAllStackTraces()", hooks.named("allStackTraces")));
  }
}
