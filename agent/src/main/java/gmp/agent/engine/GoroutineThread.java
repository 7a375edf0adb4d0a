package gmp.agent.engine;

/** A goroutine on an engine that has nothing cheaper. It is a G whatever the options say. */
public final class GoroutineThread extends Thread {
  public GoroutineThread(String name, Runnable task) {
    super(task, name);
    setDaemon(true);
  }
}
