package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertFalse;

import gmp.testing.Check;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Which checks wake when busy threads compete for two Ps on two CPUs. */
public final class WakingChecks {
  private static final int OUTERMOST = 0;
  private static final int LAST_RESORT = 3;

  private static volatile boolean stop;
  private static volatile long sink;

  private WakingChecks() {}

  /** Before 21 gmp does not know a thread's CPU time, and a loaded machine can mislead it. */
  @Check(since = 21)
  static void onlyTheOutermostLoopThatTurnsWakes() throws Exception {
    stop = false;
    assertFalse(isAwake("outer", OUTERMOST));
    List<Task> hogs = Task.startMany(4, i -> outer());
    Task.until(() -> isAwake("outer", OUTERMOST));
    Thread.sleep(300);
    stop = true;
    Task.joinAll(hogs);
    assertFalse(isAwake("inner", OUTERMOST));
    assertFalse(isAwake("bystander", OUTERMOST));
  }

  @Check
  static void anInnerLoopWakesIfTheOuterOneNeverTurns() throws Exception {
    stop = false;
    List<Task> hogs = Task.startMany(4, i -> nested());
    Task.until(() -> isAwake("nested", OUTERMOST + 1));
    stop = true;
    Task.joinAll(hogs);
  }

  @Check
  static void aRecursionThroughAnInterfaceWakes() throws Exception {
    stop = false;
    Tree tree = new Tree();
    List<Task> hogs = Task.startMany(4, i -> sink = tree.size(60));
    Task.until(() -> isAwake(Tree.class, "size", OUTERMOST));
    stop = true;
    Task.joinAll(hogs);
  }

  @Check
  static void aFewThreadsInACountedLoopRunAtFullSpeed() throws Exception {
    stop = false;
    AtomicInteger running = new AtomicInteger();
    List<Task> hogs = Task.startMany(4, i -> countedByFew(running));
    Task.until(() -> running.get() == hogs.size());
    Thread.sleep(300);
    stop = true;
    Task.joinAll(hogs);
    assertFalse(isAwake("countedByFew", LAST_RESORT));
  }

  private static void outer() {
    while (!stop) {
      sink = inner(27);
    }
  }

  private static long inner(long seed) {
    long steps = 0;
    for (long n = seed; n != 1; n = n % 2 == 0 ? n / 2 : 3 * n + 1) {
      steps++;
    }
    return steps;
  }

  static void bystander() {
    while (!stop) {
      sink = 0;
    }
  }

  private static void nested() {
    while (!stop) {
      while (!stop) {
        sink = 1;
      }
      sink = 2;
    }
  }

  private static void countedByFew(AtomicInteger running) {
    running.incrementAndGet();
    for (long i = 0; i < Long.MAX_VALUE && !stop; i++) {
      step(i);
    }
  }

  private static void step(long i) {
    if (i == -1) {
      sink = i;
    }
  }

  private interface Node {
    long size(int depth);
  }

  private static final class Tree implements Node {
    private final Node child = this;

    @Override
    public long size(int depth) {
      return depth == 0 || stop ? 1 : child.size(depth - 1) + child.size(depth - 1);
    }
  }

  private static boolean isAwake(String method, int rank) throws Exception {
    return isAwake(WakingChecks.class, method, rank);
  }

  private static boolean isAwake(Class<?> owner, String method, int rank) throws Exception {
    Class<?> sites = Class.forName("gmp.agent.bytecode.rewrite.CheckSite", false, null);
    Object site =
        sites
            .getMethod("of", StackTraceElement.class, int.class)
            .invoke(null, new StackTraceElement(owner.getName(), method, null, 0), rank);
    return !(Boolean) sites.getMethod("isDormant").invoke(site);
  }
}
