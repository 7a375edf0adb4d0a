package gmp.selftest;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/** Takes each main way of waiting once, on one P. It prints a line for each. */
public final class SelfTest {
  public static final String PASSED = "ok      ";
  public static final String FAILED = "FAILED  ";

  /** The last line of a run that is whole. */
  public static final String END = "gmp-self-test-ends";

  private static final int CROWD = 200;
  private static final int FIRST_WITH_VIRTUAL_THREADS = 21;

  private SelfTest() {}

  /** A part that hangs is left for the command to find. */
  public static void main(String[] args) {
    run("threads run as Gs", SelfTest::threads);
    run("parks and hand-offs", SelfTest::handOffs);
    run("sleeps, stack traces and interrupts", SelfTest::sleeps);
    run("monitors", SelfTest::monitors);
    run("a busy thread gives way", SelfTest::slices);
    run("sockets on loopback", SelfTest::sockets);
    if (Runtime.version().feature() >= FIRST_WITH_VIRTUAL_THREADS) {
      run("virtual threads", SelfTest::virtualThreads);
    }
    System.out.println(END);
    System.exit(0);
  }

  private static void run(String name, Callable<Boolean> part) {
    try {
      System.out.println((part.call() ? PASSED : FAILED) + name);
    } catch (Exception | LinkageError e) {
      System.out.println(FAILED + name + ": " + e);
    }
  }

  private static boolean threads() throws Exception {
    CountDownLatch all = new CountDownLatch(CROWD);
    List<Worker> crowd = new ArrayList<>();
    for (int i = 0; i < CROWD; i++) {
      crowd.add(
          start(
              () -> {
                all.countDown();
                all.await();
                return isG();
              }));
    }
    boolean passed = isG();
    for (Worker worker : crowd) {
      passed &= worker.passed();
    }
    return passed;
  }

  private static boolean handOffs() throws Exception {
    SynchronousQueue<Thread> queue = new SynchronousQueue<>();
    Worker sender =
        start(
            () -> {
              queue.put(Thread.currentThread());
              return true;
            });
    return queue.take() == sender.thread && sender.passed();
  }

  private static boolean sleeps() throws Exception {
    Worker sleeper =
        start(
            () -> {
              try {
                Thread.sleep(Long.MAX_VALUE);
                return false;
              } catch (InterruptedException expected) {
                return true;
              }
            });
    sleeper.awaitInside("sleep");
    sleeper.thread.interrupt();
    return sleeper.passed();
  }

  private static boolean monitors() throws Exception {
    boolean[] notified = new boolean[1];
    Worker waiter =
        start(
            () -> {
              synchronized (notified) {
                while (!notified[0]) {
                  notified.wait();
                }
                return Thread.holdsLock(notified);
              }
            });
    waiter.awaitInside("wait");
    synchronized (notified) {
      notified[0] = true;
      notified.notifyAll();
    }
    return waiter.passed();
  }

  private static boolean slices() throws Exception {
    AtomicBoolean spinning = new AtomicBoolean();
    Worker spinner =
        start(
            () -> {
              spinning.set(true);
              while (spinning.get()) {
                Thread.onSpinWait();
              }
              return true;
            });
    while (!spinning.compareAndSet(true, false)) {
      Thread.sleep(1);
    }
    return spinner.passed();
  }

  private static boolean sockets() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    Worker acceptor;
    boolean answered;
    try (ServerSocket server = new ServerSocket(0, 1, loopback);
        Socket client = new Socket(loopback, server.getLocalPort());
        Socket peer = server.accept()) {
      Worker reader = start(() -> peer.getInputStream().read() == 1);
      reader.awaitInside("read");
      client.getOutputStream().write(1);
      answered = reader.passed();
      acceptor = start(() -> isClosedDuringAccept(server));
      acceptor.awaitInside("accept");
    }
    return answered && acceptor.passed();
  }

  private static boolean isClosedDuringAccept(ServerSocket server) throws IOException {
    try {
      server.accept().close();
      return false;
    } catch (SocketException closed) {
      return true;
    }
  }

  private static boolean virtualThreads() throws Exception {
    ExecutorService executor =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    Thread virtual =
        executor
            .submit(
                () -> {
                  Thread.sleep(1);
                  return Thread.currentThread();
                })
            .get();
    virtual.join();
    return virtual.getState() == Thread.State.TERMINATED;
  }

  private static boolean isG() throws ReflectiveOperationException {
    return (Long) Class.forName("java.lang.GmpBridge").getMethod("goroutineId").invoke(null) != 0;
  }

  private static Worker start(Callable<Boolean> body) {
    FutureTask<Boolean> result = new FutureTask<>(body);
    Thread thread = new Thread(result);
    thread.start();
    return new Worker(thread, result);
  }

  private record Worker(Thread thread, FutureTask<Boolean> result) {
    boolean passed() throws Exception {
      thread.join();
      return result.get();
    }

    void awaitInside(String method) throws InterruptedException {
      while (thread.isAlive()
          && Arrays.stream(thread.getStackTrace())
              .noneMatch(frame -> frame.getMethodName().equals(method))) {
        Thread.sleep(1);
      }
    }
  }
}
