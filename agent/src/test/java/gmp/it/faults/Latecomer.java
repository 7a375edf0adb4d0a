package gmp.it.faults;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The last OS thread that holds the JVM starts a thread and ends, while a daemon's earlier start
 * has yet to launch the OS thread with which gmp holds the JVM.
 */
final class Latecomer {
  private Latecomer() {}

  public static void main(String[] args) throws ClassNotFoundException {
    Thread main = Thread.currentThread();
    // Holding this lock is what delays the launch.
    Object launchLock = Class.forName("gmp.agent.engine.continuations.KeepAlive", false, null);
    Task.start(
        Stage.OS_THREADS,
        () -> {
          main.join();
          Thread starter = Thread.currentThread();
          AtomicBoolean starterIsLast = new AtomicBoolean();
          CountDownLatch held = new CountDownLatch(1);
          Task.start(
              body -> thread(body, true),
              () -> {
                synchronized (launchLock) {
                  held.countDown();
                  Task.until(
                      () -> starterIsLast.get() && starter.getState() != Thread.State.RUNNABLE);
                  Thread.sleep(300);
                }
              });
          held.await();
          Task.start(body -> thread(body, true), () -> thread(() -> {}, false).start())
              .awaitState(Thread.State.BLOCKED);
          starterIsLast.set(true);
          Task.start(
              body -> thread(body, false),
              () -> {
                Probe.assertGoroutine();
                Thread.sleep(100);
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
