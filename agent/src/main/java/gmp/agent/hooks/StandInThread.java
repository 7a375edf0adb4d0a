package gmp.agent.hooks;

/** An OS thread that does for a G what only an OS thread can. It is never converted. */
public final class StandInThread extends Thread {
  /** Makes a daemon in the system group, which inherits no thread-locals. */
  public StandInThread(Runnable body) {
    super(systemGroup(), body, "gmp-stand-in", 0, false);
    setDaemon(true);
  }

  private static ThreadGroup systemGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }
}
