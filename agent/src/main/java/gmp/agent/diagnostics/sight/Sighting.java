package gmp.agent.diagnostics.sight;

import gmp.agent.diagnostics.inspect.GoroutineInfo;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.GState;
import gmp.runtime.WaitReason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread at one moment. */
public final class Sighting {
  public final Thread thread;

  /** Null if the thread is no G. */
  public final @Nullable GoroutineInfo g;

  public final Stack stack;
  public final Activity activity;

  /** Whether its wait has a time-out. */
  final boolean timed;

  /** What it is parked on, waits on or is entering, if the JVM gives the object. */
  @Nullable Object blocker;

  /** The same by the JVM's name, which is the class and the identity hash. */
  @Nullable String blockerName;

  /** The names of the monitors that it holds, if the JVM gives them. */
  List<String> monitors = List.of();

  /** The thread that has what it waits for, or that it joins. */
  @Nullable Thread awaited;

  private @Nullable String namePattern;
  private @Nullable String waitsOn;

  Sighting(
      Thread thread, @Nullable GoroutineInfo g, Stack stack, Activity activity, boolean timed) {
    this.thread = thread;
    this.g = g;
    this.stack = stack;
    this.activity = activity;
    this.timed = timed;
  }

  /** What a thread is doing that waits for an event, and not for a P or to enter a monitor. */
  static Activity waiting(@Nullable GoroutineInfo g, Stack stack, @Nullable Object blocker) {
    WaitReason reason = g == null ? null : g.reason;
    if (stack.takesTask) {
      return Activity.IDLE;
    } else if (Locks.isLock(blocker) || reason == WaitReason.MUTEX) {
      return Activity.LOCK;
    } else if (stack.sleeps) {
      return Activity.SLEEP;
    }
    boolean io = reason == WaitReason.IO || (stack.usesNetwork && blocker == null);
    return io ? Activity.IO : Activity.WAIT;
  }

  /** What a thread is doing that the JVM takes for runnable, and that needs no P to go on. */
  static Activity unblocked(@Nullable GoroutineInfo g, Stack stack) {
    boolean inNative = stack.endsInNative();
    if (g == null ? inNative : g.state == GState.SYSCALL) {
      return stack.usesNetwork ? Activity.IO : Activity.SYSCALL;
    }
    return Activity.RUNNING;
  }

  void setBlocker(@Nullable Object object) {
    blocker = object;
    blockerName = object == null ? null : Locks.nameOf(object);
    awaited = Locks.ownerOf(object, stack);
  }

  /** The thread that has what this one waits for, or that it joins, as far as is known. */
  public @Nullable Thread awaited() {
    return awaited;
  }

  /** Whether the thread is in {@code Thread.join}. */
  public boolean joins() {
    return activity == Activity.WAIT && stack.joins;
  }

  /** Whether only the progress of one other thread would end the wait. */
  public boolean mayDeadlock() {
    return !timed
        && (activity.isContention() || joins() || (activity == Activity.WAIT && awaited != null));
  }

  /** Whether {@link #waitsOn} names one object. */
  public boolean knowsBlocker() {
    return blockerName != null;
  }

  /** The name of what it waits for; empty if there is none. */
  public String waitsOn() {
    if (waitsOn == null) {
      // Until JDK 24, the JVM does not say which object a G is entering.
      String unnamed =
          activity.isContention() ? "the " + activity.label() + " at " + stack.line() : "";
      waitsOn = blockerName != null ? Words.plain(blockerName) : unnamed;
    }
    return waitsOn;
  }

  /** As {@link Words#pattern}, for this thread's name. */
  public String namePattern() {
    if (namePattern == null) {
      namePattern = Words.pattern(thread.getName());
    }
    return namePattern;
  }

  /** The thread's name in quotes, and its id if the name is empty. */
  public static String nameOf(Thread thread) {
    String name = thread.getName();
    return name.isEmpty() ? "thread #" + ThreadFields.id(thread) : Words.quoted(name);
  }
}
