package gmp.agent.diagnostics.inspect;

import gmp.agent.engine.AgentFrames;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stacks as the program's author knows them: without gmp's own frames. */
public final class Stacks {
  private Stacks() {}

  /** A thread's stack at this moment; empty if it has yet to run or has ended. */
  public static List<StackTraceElement> of(Thread thread) {
    try {
      return withoutAgent(thread.getStackTrace());
    } catch (RuntimeException overridden) {
      return List.of();
    }
  }

  /** The stack on which {@code marker} was made. */
  public static List<StackTraceElement> of(Throwable marker) {
    return withoutAgent(marker.getStackTrace());
  }

  /** The innermost frame outside the JDK and gmp's API, else the innermost of all. */
  public static @Nullable StackTraceElement responsible(List<StackTraceElement> frames) {
    for (StackTraceElement frame : frames) {
      if (isProgram(frame)) {
        return frame;
      }
    }
    return frames.isEmpty() ? null : frames.get(0);
  }

  /** Such as {@code com.acme.Worker.run}. */
  public static String method(StackTraceElement frame) {
    return Words.plain(frame.getClassName() + "." + frame.getMethodName());
  }

  /** Such as {@code Worker.java:12}. */
  public static String location(StackTraceElement frame) {
    if (frame.isNativeMethod()) {
      return "native";
    }
    String file = frame.getFileName() == null ? "?" : Words.plain(frame.getFileName());
    return frame.getLineNumber() > 0 ? file + ":" + frame.getLineNumber() : file;
  }

  /** Such as {@code com.acme.Worker.run(Worker.java:12)}. */
  public static String describe(StackTraceElement frame) {
    return method(frame) + "(" + location(frame) + ")";
  }

  /** The frames that are not gmp's. */
  public static List<StackTraceElement> withoutAgent(StackTraceElement[] frames) {
    List<StackTraceElement> kept = new ArrayList<>(frames.length);
    boolean inProgram = false;
    for (StackTraceElement frame : frames) {
      if (!AgentFrames.includes(frame)) {
        kept.add(frame);
        inProgram |= !isJdk(frame);
      } else if (!inProgram && frame.getClassName().startsWith("gmp.agent.diagnostics.")) {
        kept.clear(); // The caller is looking at its own stack, and these frames are the looking.
      }
    }
    return kept;
  }

  /** Whether a frame is neither the JDK's nor of gmp's API. */
  public static boolean isProgram(StackTraceElement frame) {
    return !isJdk(frame) && !isApi(frame);
  }

  /** Whether a frame is in one of the JDK's modules. */
  public static boolean isJdk(StackTraceElement frame) {
    String module = frame.getModuleName();
    return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
  }

  private static boolean isApi(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("gmp.") && type.indexOf('.', "gmp.".length()) < 0;
  }
}
