package gmp.agent.advice;

import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadFiber;
import gmp.agent.options.MethodGlob;
import gmp.runtime.G;
import gmp.runtime.GState;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds out whether a pool's workers mostly wait, rather than compute or queue for a P. */
final class WaitSampler {
  private static final int WORKERS_A_SAMPLE = 32;

  /** Where the JDK's native methods wait for a device, a peer or a process. */
  private static final List<String> INPUT_OUTPUT =
      List.of("java.io.", "java.net.", "sun.nio.", "java.lang.Process");

  private final Set<Thread> workers;
  private final List<MethodGlob> declaredBlocking;

  /** Each sample goes on where the last one stopped. */
  private Iterator<Thread> next = Collections.emptyIterator();

  private int seen;
  private int waiting;

  /** Workers in a system call, or left to the OS. Only its stack tells what such a one does. */
  private int unclear;

  private @Nullable Thread lastUnclear;

  WaitSampler(Set<Thread> workers, List<MethodGlob> declaredBlocking) {
    this.workers = workers;
    this.declaredBlocking = declaredBlocking;
  }

  void reset() {
    seen = 0;
    waiting = 0;
    unclear = 0;
    lastUnclear = null;
  }

  void sample() {
    if (!next.hasNext()) {
      next = workers.iterator();
    }
    for (int i = 0; i < WORKERS_A_SAMPLE && next.hasNext(); i++) {
      look(next.next());
    }
  }

  private void look(Thread worker) {
    seen++;
    ThreadFiber fiber = Installed.fiberOf(worker);
    G g = fiber == null ? null : fiber.g();
    int state = g == null ? GState.SYSCALL : g.state();
    if (state == GState.RUNNABLE) {
      return;
    }
    if (state == GState.WAITING || worker.getState() != Thread.State.RUNNABLE) {
      waiting++;
    } else if (state == GState.SYSCALL) {
      unclear++;
      lastUnclear = worker;
    }
  }

  /** Whether at least half of the workers were waiting, over the samples since the last reset. */
  boolean mostlyWaiting() {
    if (2 * waiting >= seen) {
      return seen > 0;
    }
    return 2 * (waiting + unclear) >= seen && lastUnclear != null && blocks(lastUnclear);
  }

  /** Native code outside the JDK may as well compute, unless {@code blocking} says otherwise. */
  private boolean blocks(Thread worker) {
    StackTraceElement[] stack = worker.getStackTrace();
    if (stack.length > 0
        && stack[0].isNativeMethod()
        && INPUT_OUTPUT.stream().anyMatch(stack[0].getClassName()::startsWith)) {
      return true;
    }
    for (StackTraceElement frame : stack) {
      for (MethodGlob glob : declaredBlocking) {
        if (glob.matchesMethod(frame.getMethodName()) && glob.matchesClass(frame.getClassName())) {
          return true;
        }
      }
    }
    return false;
  }
}
