package gmp.agent.engine;

import org.jspecify.annotations.Nullable;

/** Hears of a converted thread's parks, on that thread, as the JVM does of an OS thread's. */
public abstract class ParkListener {
  /** Null unless the Flight Recorder is recording. */
  public static volatile @Nullable ParkListener active;

  /** Called before the park. What it returns, unless null, is passed to {@link #after}. */
  public abstract @Nullable Object before();

  /** Called after the park, with its arguments. */
  public abstract void after(Object token, boolean absolute, long time);
}
