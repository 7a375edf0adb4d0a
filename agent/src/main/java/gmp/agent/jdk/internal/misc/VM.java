package gmp.agent.jdk.internal.misc;

/** The JVM's command line. */
public final class VM {
  private VM() {}

  public static native String[] getRuntimeArguments();
}
