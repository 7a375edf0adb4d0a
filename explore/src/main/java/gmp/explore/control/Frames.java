package gmp.explore.control;

/** Tells the program's stack frames from the JDK's and the explorer's. */
public final class Frames {
  private Frames() {}

  public static boolean isProgram(StackTraceElement frame) {
    String module = frame.getModuleName();
    return !isExplorer(frame) && (module == null || !isJdkModule(module));
  }

  public static boolean isExplorer(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("gmp.explore.") || type.startsWith("jdk.internal.vm.Continuation");
  }

  public static boolean isJdkModule(String name) {
    return name.startsWith("java.") || name.startsWith("jdk.");
  }
}
