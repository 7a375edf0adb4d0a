package gmp.exploring.programs;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.DataInputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;

/** Faults that need a clock or a socket. */
public final class Timing extends Scenario {
  private int outcomes;

  /** The caller gives up just as the work is done, and both take responsibility for it. */
  public void timeoutAgainstResult() throws Exception {
    FutureTask<String> task = new FutureTask<>(() -> "charged");
    Thread worker =
        start(
            () -> {
              MINUTES.sleep(30);
              task.run();
            });
    boolean abandoned = false;
    try {
      task.get(30, MINUTES);
    } catch (TimeoutException e) {
      abandoned = task.cancel(false) || !fixed;
    }
    worker.join();
    check(abandoned == task.isCancelled(), "charged, though the caller was told otherwise");
  }

  public void timersDueTogether() throws Exception {
    CountDownLatch done = new CountDownLatch(2);
    Runnable count =
        () -> {
          outcomes++;
          done.countDown();
        };
    ScheduledExecutorService pool = Executors.newScheduledThreadPool(1, threads);
    Timer timer = new Timer();
    var unused = pool.schedule(count, fixed ? 2 : 1, MINUTES);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            count.run();
          }
        },
        MINUTES.toMillis(1));
    done.await();
    pool.shutdown();
    timer.cancel();
    check(outcomes == 2, "an update was lost");
  }

  public void sharedSocket() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket server = new ServerSocket(0, 1, loopback);
        Socket client = new Socket(loopback, server.getLocalPort());
        Socket peer = server.accept()) {
      OutputStream out = client.getOutputStream();
      DataInputStream in = new DataInputStream(peer.getInputStream());
      together(
          () -> guardedIfFixed(() -> send(out, 1)),
          () -> guardedIfFixed(() -> send(out, 2)),
          () -> {
            for (int message = 0; message < 2; message++) {
              int header = in.readByte();
              check(header == in.readByte(), "two messages are mixed");
            }
          });
    }
  }

  private static void send(OutputStream out, int sender) throws Exception {
    out.write(sender);
    out.write(sender);
  }
}
