package gmp.agent.jdk.internal.vm;

/** A stack that can be left and entered again. JDK 21 and later. */
public class Continuation {
  /** Why a yield failed. */
  public enum Pinned {}

  public Continuation(ContinuationScope scope, Runnable target) {}

  @SuppressWarnings("NamedLikeContextualKeyword") // The JDK chose the name.
  public static native boolean yield(ContinuationScope scope);

  public static native void pin();

  public static native void unpin();

  public final native void run();

  public native boolean isDone();

  protected native void onPinned(Pinned reason);
}
