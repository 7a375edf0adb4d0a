package gmp.agent.engine;

/** An OS thread that does for a G what only an OS thread can. It is never converted. */
public final class StandInThread extends SystemThread {
  private StandInThread(Runnable body) {
    super("gmp-stand-in", body, 0, true);
  }

  /** Makes one, unstarted. */
  public static StandInThread create(Runnable body) {
    return new Maker<StandInThread>() {
      @Override
      public StandInThread run() {
        return new StandInThread(body);
      }
    }.make();
  }
}
