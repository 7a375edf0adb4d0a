package gmp.explore.control;

import gmp.explore.control.Ending.Kind;
import java.util.ArrayList;
import java.util.List;

/** Decides when the program is over, and runs its shutdown hooks. */
final class Shutdown {
  final List<G> leftovers = new ArrayList<>();
  int stuck;

  private final Schedule schedule;
  private final List<Thread> hooks = new ArrayList<>();
  private int nonDaemons;
  private boolean mainEnded;
  private boolean begun;

  Shutdown(Schedule schedule) {
    this.schedule = schedule;
  }

  void started(G g) {
    nonDaemons += g.thread.isDaemon() ? 0 : 1;
  }

  void ended(G g) {
    if (g.id == 0) {
      mainEnded = true;
      schedule.pace.mainEnded();
    }
    if (!g.thread.isDaemon() && --nonDaemons == 0 && !begun) {
      begin();
    }
  }

  /** Every G waits, with no deadline. */
  void nobodyCanRun() {
    if (!mainEnded && schedule.rules.isUnproven() && schedule.sockets.awaitsStranger()) {
      String what = "a wait on a socket for a peer outside the program";
      schedule.end(new Ending(Kind.UNCONTROLLED, schedule.sockets.firstWaiter(), null, what));
      return;
    }
    boolean deadlock = !mainEnded || begun;
    if (!deadlock) {
      findLeftovers();
      for (G g : leftovers) {
        deadlock |= g.blocker() != null || g.wait == Wait.INITIALIZER;
        stuck += isIdleWorker(g) ? 0 : 1;
      }
    }
    if (deadlock || stuck > schedule.rules.leftovers()) {
      schedule.end(Ending.of(Kind.DEADLOCK));
    } else {
      schedule.end(Ending.of(Kind.PASSED));
    }
  }

  /** The threads that outlive main have had their steps. */
  void lingered() {
    findLeftovers();
    schedule.end(Ending.of(Kind.LINGERED));
  }

  private void findLeftovers() {
    for (G g : schedule.threads()) {
      if (!g.ended && !g.thread.isDaemon()) {
        leftovers.add(g);
      }
    }
  }

  private static boolean isIdleWorker(G g) {
    for (StackTraceElement frame : g.stack()) {
      String method = frame.getClassName() + "." + frame.getMethodName();
      if (Frames.isProgram(frame)) {
        return false;
      } else if (method.equals("java.util.concurrent.ThreadPoolExecutor.getTask")) {
        return true;
      }
    }
    return true;
  }

  private void begin() {
    begun = true;
    if (hooks.isEmpty()) {
      schedule.end(Ending.of(Kind.PASSED));
    } else {
      schedule.add(schedule.jdk.newThread("DestroyJavaVM", this::runHooks));
    }
  }

  /** Ends the program for {@code g}, the caller. It does not return. */
  void exit(G g, int status, boolean runsHooks) {
    if (status != 0) {
      schedule.end(new Ending(Kind.EXIT, g, null, Integer.toString(status)));
    } else if (!runsHooks) {
      schedule.end(Ending.of(Kind.PASSED));
    } else if (begun) {
      while (true) {
        schedule.block(g, Wait.SLEEP, Site.of(Op.WAIT, "exit"), null, Clock.NEVER);
      }
    } else {
      begun = true;
      runHooks();
    }
    schedule.leave(g);
  }

  @SuppressWarnings("ThreadJoinLoop") // The loop ends when the hook has.
  private void runHooks() {
    for (Thread hook : hooks) {
      hook.start();
    }
    for (Thread hook : hooks) {
      while (hook.isAlive()) {
        try {
          hook.join();
        } catch (InterruptedException e) {
          // The JDK's own shutdown cannot be interrupted either.
        }
      }
    }
    schedule.end(Ending.of(Kind.PASSED));
  }

  void addHook(Thread hook) {
    checkNotBegun();
    if (hook.isAlive() || hooks.contains(hook)) {
      throw new IllegalArgumentException("the hook is running, or was added before");
    }
    hooks.add(hook);
  }

  boolean removeHook(Thread hook) {
    checkNotBegun();
    return hooks.remove(hook);
  }

  private void checkNotBegun() {
    if (begun) {
      throw new IllegalStateException("Shutdown in progress");
    }
  }
}
