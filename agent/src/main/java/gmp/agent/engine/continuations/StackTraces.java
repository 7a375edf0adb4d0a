package gmp.agent.engine.continuations;

import gmp.agent.engine.AgentFrames;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.StackWalks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes a G's stack read as the same thread's would without gmp. */
public final class StackTraces {
  private static final int NATIVE_LINE = -2;

  private StackTraces() {}

  /** The stack of a converted thread, which may be the caller. */
  public static StackTraceElement[] of(ConvertedThread converted) {
    if (converted == ContinuationFiber.current()) {
      return withoutScheduler(new Throwable().getStackTrace());
    }
    return asPlatform(StackWalks.of(converted.virtual));
  }

  /** A shadow's stack as the platform thread's. Only its top changes. */
  public static StackTraceElement[] asPlatform(StackTraceElement[] shadow) {
    StackTraceElement[] frames = withoutScheduler(shadow);
    StackTraceElement top = frames.length == 0 ? null : nativeCallee(frames[0]);
    if (top == null) {
      return frames;
    }
    StackTraceElement[] whole = new StackTraceElement[frames.length + 1];
    whole[0] = top;
    System.arraycopy(frames, 0, whole, 1, frames.length);
    return whole;
  }

  static StackTraceElement[] withoutScheduler(StackTraceElement[] frames) {
    int first = AgentFrames.countOnTop(frames);
    return first == 0 ? frames : Arrays.copyOfRange(frames, first, frames.length);
  }

  /** The native method in which a platform thread would be waiting, given the frame beneath it. */
  private static @Nullable StackTraceElement nativeCallee(StackTraceElement caller) {
    String type = caller.getClassName();
    String method = caller.getMethodName();
    if (type.equals("java.util.concurrent.locks.LockSupport") && method.startsWith("park")) {
      return nativeFrame("jdk.internal.misc.Unsafe", "park", "Unsafe.java");
    }
    if (type.equals("java.lang.Thread") && method.equals(Release.SLEEP_CALLER)) {
      return nativeFrame(type, Release.SLEEP_NATIVE, "Thread.java");
    }
    return null;
  }

  private static StackTraceElement nativeFrame(String type, String method, String file) {
    return new StackTraceElement(null, "java.base", null, type, method, file, NATIVE_LINE);
  }
}
