package gmp.agent.engine.continuations;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * The processes that Gs have started from an OS thread that they share. A process can ask Linux to
 * kill it when that thread ends, so the thread waits for them first. Only it touches this.
 */
final class ChildProcesses {
  /** Weak, since the JDK holds a process for as long as it runs. */
  private List<WeakReference<Process>> started = new ArrayList<>();

  private int sweepAt = 1;

  void add(Process child) {
    if (started.size() >= sweepAt) {
      List<WeakReference<Process>> left = new ArrayList<>();
      for (WeakReference<Process> each : started) {
        if (!each.refersTo(null)) {
          left.add(each);
        }
      }
      started = left;
      sweepAt = 2 * left.size() + 1;
    }
    started.add(new WeakReference<>(child));
  }

  void awaitAll() {
    while (!started.isEmpty()) {
      Process child = started.get(started.size() - 1).get();
      try {
        if (child != null) {
          child.waitFor();
        }
        started.remove(started.size() - 1);
      } catch (InterruptedException leftByTheLastG) {
        // The status is clear now.
      }
    }
  }
}
