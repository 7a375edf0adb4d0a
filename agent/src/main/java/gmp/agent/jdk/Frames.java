package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.lang.StackWalker.StackFrame;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The private side of stack traces, and of the objects that hold them. */
public final class Frames {
  /** The methods of {@code StackWalker}'s source of frames. */
  public interface Traversers {
    @Nullable StackFrame nextStackFrame(Object traverser);
  }

  private static final int NATIVE_LINE = -2;

  private Frames() {}

  /** Makes an element that of a native method with this name. */
  public static void makeNative(StackTraceElement frame, String method) {
    set(StackTraceElement.class, frame, "methodName", method);
    U.putInt(frame, Internals.offset(StackTraceElement.class, "lineNumber"), NATIVE_LINE);
  }

  /** Changes what {@code getMessage} gives. */
  public static void setMessage(Throwable thrown, String message) {
    set(Throwable.class, thrown, "detailMessage", message);
  }

  /** Takes the next frame of a walk. */
  public static void skipFrame(Object traverser) {
    var unused = Bound.TRAVERSERS.nextStackFrame(traverser);
  }

  /** A {@code ThreadInfo}'s own array. */
  public static StackTraceElement[] stackOf(Object threadInfo) {
    return (StackTraceElement[]) get(threadInfo, "stackTrace");
  }

  /** Gives a {@code ThreadInfo} a stack in which what was at depth i is at {@code depths[i]}. */
  public static void setStack(Object threadInfo, StackTraceElement[] frames, int[] depths) {
    set(threadInfo.getClass(), threadInfo, "stackTrace", frames);
    for (Object monitor : (Object[]) get(threadInfo, "lockedMonitors")) {
      long field = Internals.offset(monitor.getClass(), "stackDepth");
      int depth = U.getInt(monitor, field);
      if (depth >= 0 && depth < depths.length) {
        U.putInt(monitor, field, depths[depth]);
        set(monitor.getClass(), monitor, "stackFrame", frames[depths[depth]]);
      }
    }
  }

  private static Object get(Object holder, String field) {
    return Objects.requireNonNull(
        U.getReference(holder, Internals.offset(holder.getClass(), field)));
  }

  private static void set(Class<?> owner, Object holder, String field, Object value) {
    U.putReference(holder, Internals.offset(owner, field), value);
  }

  /** Bound at first use, which most runs never reach. */
  private static final class Bound {
    static final Traversers TRAVERSERS =
        Accessor.bind(
            Traversers.class, Internals.type("java.lang.StackStreamFactory$StackFrameTraverser"));
  }
}
