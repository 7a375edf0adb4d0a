package gmp.agent.engine;

import org.jspecify.annotations.Nullable;

/**
 * Hears of a converted thread's start and end, on that thread, as the JVM does of an OS thread's.
 * Each thread is given as the JVM knows it.
 */
public abstract class LifeListener {
  /** Null unless the Flight Recorder is recording. */
  public static volatile @Nullable LifeListener active;

  /** Called before the thread's {@code run}. */
  public abstract void started(Thread thread, Thread parent);

  /** Called before the thread's joiners are woken. */
  public abstract void ended(Thread thread);
}
