package gmp.agent.engine;

/** Tells gmp's own frames from the program's, in a stack trace. */
public final class AgentFrames {
  private AgentFrames() {}

  /** Whether a frame is gmp's own, or of a library that it ships. */
  public static boolean includes(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("gmp.agent.")
        || type.startsWith("gmp.runtime.")
        || type.startsWith("gmp.shaded.")
        || type.equals("java.lang.GmpBridge");
  }

  /** Counts gmp's frames at the top of a stack, with whatever of the JDK they have called. */
  public static int countOnTop(StackTraceElement[] frames) {
    int count = 0;
    for (int i = 0; i < frames.length; i++) {
      if (includes(frames[i])) {
        count = i + 1;
      } else if (count > 0 || !"java.base".equals(frames[i].getModuleName())) {
        break;
      }
    }
    return count;
  }
}
