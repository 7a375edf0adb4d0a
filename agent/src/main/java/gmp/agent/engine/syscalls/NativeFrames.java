package gmp.agent.engine.syscalls;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.rewrite.AppTransformer.NATIVE_PREFIX;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.bytecode.rewrite.WrapperNames;
import gmp.agent.jdk.Frames;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows a renamed native method and its wrapper as the one frame that was compiled. */
public final class NativeFrames {
  private static final int NO_LINE = -1;

  private NativeFrames() {}

  static void addTo(PatchTable table) {
    Hooks hooks = new Hooks(NativeFrames.class);
    Hook trace = hooks.named("trace");
    table.add(
        "java/lang/StackTraceElement",
        atReturn("of(Ljava/lang/Object;", trace).since(19).optional(),
        atReturn("of(Ljava/lang/Throwable;", trace).until(18).optional());
    table.add(
        "java/lang/Thread",
        atReturn("getStackTrace(", trace).optional(),
        atReturn("getAllStackTraces", hooks.named("allTraces")).optional());
    table.add(
        "java/lang/StackStreamFactory$StackFrameTraverser",
        atReturn("nextStackFrame", hooks.named("walked")).optional());
    table.add(
        "java/lang/management/ThreadInfo",
        atReturn("initialize", hooks.named("threadInfoMade")).optional());
    table.add(
        "java/lang/UnsatisfiedLinkError",
        atReturn("<init>(Ljava/lang/String;)", hooks.named("linkFailed")).optional());
  }

  /** A trace that the JVM has just filled in. */
  public static StackTraceElement[] trace(StackTraceElement[] frames) {
    return NativeMethods.areAnyWrapped() ? merge(frames, null) : frames;
  }

  /** As {@link #trace}, for each thread. */
  public static Map<Thread, StackTraceElement[]> allTraces(Map<Thread, StackTraceElement[]> all) {
    for (Map.Entry<Thread, StackTraceElement[]> entry : all.entrySet()) {
      entry.setValue(trace(entry.getValue()));
    }
    return all;
  }

  /** A {@code ThreadInfo} also says at which depth each monitor was locked. */
  public static void threadInfoMade(Object info) {
    if (NativeMethods.areAnyWrapped()) {
      StackTraceElement[] frames = Frames.stackOf(info);
      int[] depths = new int[frames.length];
      Frames.setStack(info, merge(frames, depths), depths);
    }
  }

  /** Changes the elements in place, and notes in {@code depths} where each has gone. */
  private static StackTraceElement[] merge(StackTraceElement[] frames, int @Nullable [] depths) {
    StackTraceElement[] merged = frames;
    int count = 0;
    boolean beneathRenamed = false;
    for (int i = 0; i < frames.length; i++) {
      StackTraceElement frame = frames[i];
      if (beneathRenamed) {
        beneathRenamed = false;
        merged = merged == frames ? frames.clone() : merged;
      } else {
        beneathRenamed = restore(frame);
        merged[count++] = frame;
      }
      if (depths != null) {
        depths[i] = count - 1;
      }
    }
    return merged == frames ? frames : Arrays.copyOf(merged, count);
  }

  /** Returns whether the frame was a renamed method's, so that the next is its wrapper's. */
  private static boolean restore(StackTraceElement frame) {
    String name = frame.getMethodName();
    if (frame.isNativeMethod() && name.startsWith(NATIVE_PREFIX)) {
      Frames.makeNative(frame, name.substring(NATIVE_PREFIX.length()));
      return true;
    }
    // A wrapper stands alone while it waits for its monitor or for a P.
    if (frame.getLineNumber() == NO_LINE && WrapperNames.contains(frame.getClassName(), name)) {
      Frames.makeNative(frame, name);
    }
    return false;
  }

  /** The next frame of a {@code StackWalker}. */
  public static @Nullable StackFrame walked(@Nullable StackFrame frame, Object traverser) {
    if (frame == null
        || !NativeMethods.areAnyWrapped()
        || !isOrdinary(frame)
        || !frame.isNativeMethod()
        || !frame.getMethodName().startsWith(NATIVE_PREFIX)) {
      return frame;
    }
    Frames.skipFrame(traverser);
    return new Restored(frame);
  }

  /** Frames of the other classes have no method to ask about, or are cast by the JDK. */
  private static boolean isOrdinary(Object frame) {
    return frame.getClass().getName().equals("java.lang.StackFrameInfo");
  }

  /** The JVM's message names the method that it could not link. */
  public static void linkFailed(Throwable error, @Nullable String message) {
    if (message != null && message.contains("." + NATIVE_PREFIX)) {
      Frames.setMessage(error, message.replace("." + NATIVE_PREFIX, "."));
    }
  }

  private static final class Restored implements StackFrame {
    private final StackFrame renamed;
    private final StackTraceElement element;

    Restored(StackFrame renamed) {
      this.renamed = renamed;
      element = renamed.toStackTraceElement();
      restore(element);
    }

    @Override
    public String getClassName() {
      return renamed.getClassName();
    }

    @Override
    public String getMethodName() {
      return element.getMethodName();
    }

    @Override
    public Class<?> getDeclaringClass() {
      return renamed.getDeclaringClass();
    }

    @Override
    public MethodType getMethodType() {
      return renamed.getMethodType();
    }

    @Override
    public String getDescriptor() {
      return renamed.getDescriptor();
    }

    @Override
    public int getByteCodeIndex() {
      return renamed.getByteCodeIndex();
    }

    @Override
    public @Nullable String getFileName() {
      return renamed.getFileName();
    }

    @Override
    public int getLineNumber() {
      return renamed.getLineNumber();
    }

    @Override
    public boolean isNativeMethod() {
      return true;
    }

    @Override
    public StackTraceElement toStackTraceElement() {
      return element;
    }

    @Override
    public String toString() {
      return element.toString();
    }
  }
}
