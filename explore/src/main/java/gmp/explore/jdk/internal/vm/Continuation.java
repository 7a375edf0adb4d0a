package gmp.explore.jdk.internal.vm;

/** The members of the JDK's class that the explorer uses. */
public class Continuation {
  public Continuation(ContinuationScope scope, Runnable target) {}

  @SuppressWarnings("NamedLikeContextualKeyword")
  public static native boolean yield(ContinuationScope scope);

  public final native void run();

  public native StackTraceElement[] getStackTrace();
}
