package gmp.agent.diagnostics.sight;

import gmp.agent.diagnostics.inspect.Stacks;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A stack, and what it shows. A {@link Lookout} gives equal stacks as one object. */
public final class Stack {
  /** The methods in which the workers of well-known pools wait for a task. */
  private static final List<String> TAKING =
      List.of(
          "ThreadPoolExecutor.getTask",
          "ForkJoinPool.awaitWork",
          "DelayScheduler.loop",
          "QueuedThreadPool$Runner.idleJobPoll",
          "ReservedThread.waitForTask",
          "ReservedThread.reservedWait",
          "SingleThreadEventExecutor.takeTask",
          "CoroutineScheduler$Worker.park",
          "EnhancedQueueExecutor$PoolThreadNode.park");

  private static final List<String> WORKING =
      List.of(
          "ThreadPoolExecutor.runWorker",
          "ForkJoinPool.runWorker",
          "QueuedThreadPool$Runner.run",
          "CoroutineScheduler$Worker.run",
          "EnhancedQueueExecutor$ThreadBody.run");

  private static final List<String> WAITING =
      List.of(
          "java.lang.Object.wait",
          "java.lang.Thread.sleep",
          "java.lang.VirtualThread.sleep",
          "java.lang.VirtualThread.park",
          "java.util.concurrent.locks.LockSupport.park",
          "jdk.internal.misc.Unsafe.park");

  private static final List<String> THREAD_TYPES =
      List.of("java.lang.Thread", "java.lang.VirtualThread");

  private static final Pattern NETWORK =
      Pattern.compile("sun\\.nio\\.ch\\.\\w*(Socket|Selector|Datagram|Poller|Port|Net$).*");

  private final List<StackTraceElement> frames;
  private final String line;
  private final boolean ofWorker;

  // What the frames above the program's innermost show.
  public final boolean takesTask;
  final boolean sleeps;
  public final boolean joins;
  final boolean usesNetwork;
  final boolean wantsWriteLock;

  public Stack(List<StackTraceElement> frames) {
    this.frames = frames;
    StackTraceElement responsible = Stacks.responsible(frames);
    line = responsible == null ? "its start" : Stacks.describe(responsible);
    List<String> methods = new ArrayList<>();
    for (StackTraceElement frame : frames) {
      methods.add(frame.getClassName() + "." + frame.getMethodName());
    }
    int inJdk = 0;
    boolean network = false;
    for (; inJdk < frames.size() && Stacks.isJdk(frames.get(inJdk)); inJdk++) {
      String type = frames.get(inJdk).getClassName();
      network |= type.startsWith("sun.nio.ch.") && NETWORK.matcher(type).matches();
    }
    List<String> top = methods.subList(0, inJdk);
    ofWorker = anyEndsWith(methods, WORKING);
    takesTask = anyEndsWith(methods, TAKING) || isIdleTimer(top);
    sleeps = top.contains("java.lang.Thread.sleep");
    joins = top.contains("java.lang.Thread.join");
    usesNetwork = network;
    wantsWriteLock = anyEndsWith(top, List.of("$WriteLock.lock", "$WriteLock.lockInterruptibly"));
  }

  private static boolean isIdleTimer(List<String> top) {
    int loop = top.indexOf("java.util.TimerThread.mainLoop");
    return loop > 0 && top.get(loop - 1).equals("java.lang.Object.wait");
  }

  private static boolean anyEndsWith(List<String> methods, List<String> endings) {
    for (String method : methods) {
      for (String ending : endings) {
        if (method.endsWith(ending)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Innermost first. */
  public List<StackTraceElement> frames() {
    return frames;
  }

  /** Whether this is the stack of a worker in a pool of a well-known kind, busy or not. */
  public boolean isOfWorker() {
    return ofWorker;
  }

  /** The program's innermost line, such as {@code com.acme.Worker.run(Worker.java:12)}. */
  public String line() {
    return line;
  }

  /** The program's outermost frame, or else that of the JDK's task, such as a timer's loop. */
  public @Nullable StackTraceElement entry() {
    StackTraceElement ofJdk = null;
    for (int i = frames.size() - 1; i >= 0; i--) {
      StackTraceElement frame = frames.get(i);
      if (Stacks.isProgram(frame)) {
        return frame;
      } else if (ofJdk == null && !THREAD_TYPES.contains(frame.getClassName())) {
        ofJdk = frame;
      }
    }
    return ofJdk;
  }

  /** Whether the innermost frame is one of the JDK's ways to wait. */
  boolean endsInWait() {
    String method = frames.isEmpty() ? "" : Stacks.method(frames.get(0));
    for (String waiting : WAITING) {
      if (method.startsWith(waiting)) {
        return true;
      }
    }
    return false;
  }

  boolean endsInNative() {
    return !frames.isEmpty() && frames.get(0).isNativeMethod();
  }
}
