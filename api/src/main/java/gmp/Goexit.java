package gmp;

/** Unwinds a thread for {@link Gmp#goexit}. */
final class Goexit extends Error {
  private static final long serialVersionUID = 1;

  private Goexit() {
    super("Gmp.goexit is ending this thread; rethrow this error", null, false, false);
  }

  /** Makes the error, and sees to it that it ends the calling thread without a report. */
  static Goexit forCurrentThread() {
    Thread thread = Thread.currentThread();
    Thread.UncaughtExceptionHandler usual = thread.getUncaughtExceptionHandler();
    if (!(usual instanceof Silencer)) {
      thread.setUncaughtExceptionHandler(new Silencer(usual));
    }
    return new Goexit();
  }

  private record Silencer(Thread.UncaughtExceptionHandler usual)
      implements Thread.UncaughtExceptionHandler {
    @Override
    public void uncaughtException(Thread thread, Throwable thrown) {
      if (!(thrown instanceof Goexit)) {
        usual.uncaughtException(thread, thrown);
      }
    }
  }
}
