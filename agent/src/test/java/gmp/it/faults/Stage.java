package gmp.it.faults;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;

/**
 * {@code Stage SHORTAGE SCENE...}: plays each scene during the shortage, and all of them after.
 * With {@code -Dwarm=true} it plays them all beforehand too.
 */
final class Stage {
  /** The name of threads that the agent must be told to keep. */
  static final String KEPT = "kept";

  static final ThreadFactory OS_THREADS = body -> new Thread(body, KEPT);

  private static final long PATIENCE_NANOS = 15_000_000_000L;

  private volatile boolean open;
  private volatile @Nullable Throwable failure;

  private Stage() {}

  public static void main(String[] args) throws InterruptedException {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    // An OS thread directs, so that it can end the shortage and report whatever the Gs do.
    Task.start(OS_THREADS, () -> direct(args)).join();
  }

  private static void direct(String[] args) throws Exception {
    Shortage shortage = Shortage.valueOf(args[0]);
    if (Boolean.getBoolean("warm")) {
      playAll();
    }
    for (String name : List.of(args).subList(1, args.length)) {
      Scene scene = Scene.valueOf(name);
      // Loads and links the scene's code, which takes memory and descriptors on any JVM. It runs
      // on OS threads, so that gmp's own code meets the shortage cold.
      play(scene, Shortage.NONE, OS_THREADS);
      play(scene, shortage, Thread::new);
      System.out.println(name + "=played");
    }
    playAll();
    System.out.println("afterwards=played");
  }

  static void playAll() throws Exception {
    for (Scene scene : Scene.values()) {
      play(scene, Shortage.NONE, Thread::new);
    }
  }

  private static void play(Scene scene, Shortage shortage, ThreadFactory threads) throws Exception {
    Stage stage = new Stage();
    Thread[] cast =
        scene.parts(threads).stream()
            .map(part -> threads.newThread(() -> stage.act(part)))
            .toArray(Thread[]::new);
    for (Thread thread : cast) {
      thread.start();
      Task.until(() -> LockSupport.getBlocker(thread) == stage || !thread.isAlive());
    }
    boolean finished;
    shortage.begin();
    try {
      finished = stage.run(cast);
    } finally {
      shortage.end();
    }
    if (stage.failure != null) {
      throw new AssertionError(scene + " failed for want of " + shortage, stage.failure);
    }
    if (!finished) {
      String recovery = stage.run(cast) ? "until that ended" : "for good";
      throw new AssertionError(scene + " stalled for want of " + shortage + ", " + recovery);
    }
  }

  /** Lets the cast begin, and says whether all of it ended in time. Allocates nothing. */
  private boolean run(Thread[] cast) throws InterruptedException {
    open = true;
    for (Thread thread : cast) {
      LockSupport.unpark(thread);
    }
    long start = System.nanoTime();
    for (Thread thread : cast) {
      do {
        thread.join(100);
        if (failure != null || System.nanoTime() - start > PATIENCE_NANOS) {
          return false;
        }
      } while (thread.isAlive());
    }
    return true;
  }

  private void act(Executable part) {
    if (!Thread.currentThread().getName().equals(KEPT)) {
      Probe.assertGoroutine();
    }
    try {
      while (!open) {
        LockSupport.park(this);
      }
      part.execute();
    } catch (Throwable e) {
      failure = e;
    }
  }
}
