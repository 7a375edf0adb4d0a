package gmp.it.faults;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;

/**
 * The last OS thread that holds the JVM starts a thread and ends, while a daemon's earlier start is
 * still waiting for the OS to make gmp's keeper.
 */
final class Latecomer {
  static final String DELAY_FLAG = "DELAY_THREAD_ONCE";

  private Latecomer() {}

  public static void main(String[] args) {
    Thread main = Thread.currentThread();
    Path flag = Path.of(System.getenv(DELAY_FLAG));
    Task.start(
        body -> new Thread(body, Stage.KEPT),
        () -> {
          main.join();
          CountDownLatch flagged = new CountDownLatch(1);
          Task.start(
              body -> thread(body, true),
              () -> {
                Thread.sleep(100); // Lets gmp make the Ms that it needs.
                Files.createFile(flag);
                flagged.countDown();
                thread(() -> {}, false).start();
              });
          flagged.await();
          Task.until(() -> !Files.exists(flag));
          Task.start(
              body -> thread(body, false),
              () -> {
                Probe.assertGoroutine();
                Thread.sleep(700);
                System.out.println("survivor=finished");
              });
        });
  }

  private static Thread thread(Runnable body, boolean daemon) {
    Thread thread = new Thread(body);
    thread.setDaemon(daemon);
    return thread;
  }
}
