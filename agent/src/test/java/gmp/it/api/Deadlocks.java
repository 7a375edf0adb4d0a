package gmp.it.api;

import gmp.Chan;
import gmp.Gmp;
import gmp.Select;
import gmp.testing.Probe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;

/**
 * Waits that {@code checkdead=on} must judge. Each live one outlasts the detector's patience, and
 * then the program really deadlocks, which shows that the detector was watching.
 */
final class Deadlocks {
  static final long LONG_WAIT_MILLIS = 3_000;

  private Deadlocks() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    Chan<Object> done = new Chan<>();
    Object monitor = new Object();
    switch (args[0]) {
      case "channels" -> Gmp.go(new Select()::run);
      case "monitors" -> lockInOppositeOrders();
      case "timer" -> done.tryReceive(Duration.ofMillis(LONG_WAIT_MILLIS));
      case "timedWait" -> waitOn(monitor);
      case "socket" -> acceptFromTheTest();
      case "syscall" -> {
        System.out.println("reading=stdin");
        System.in.read();
      }
      case "child" -> new ProcessBuilder("sleep", "3").start().waitFor();
      case "kept" -> awaitThread("kept", Deadlocks::sleep);
      case "adrift" -> awaitThread("busy", Deadlocks::spin);
      case "signal" -> awaitSignal();
      default -> throw new IllegalArgumentException(args[0]);
    }
    System.out.println("reached=the end");
    done.receive();
  }

  private static void lockInOppositeOrders() {
    Object[] locks = {new Object(), new Object()};
    CountDownLatch holding = new CountDownLatch(2);
    for (int i = 0; i < 2; i++) {
      Object first = locks[i];
      Object second = locks[1 - i];
      Callable<Object> body =
          () -> {
            synchronized (first) {
              holding.countDown();
              holding.await();
              synchronized (second) {
                return null;
              }
            }
          };
      new Thread(() -> call(body)).start();
    }
  }

  @SuppressWarnings("WaitNotInLoop")
  private static void waitOn(Object monitor) throws InterruptedException {
    synchronized (monitor) {
      monitor.wait(LONG_WAIT_MILLIS);
    }
  }

  private static void acceptFromTheTest() {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      System.out.println("port=" + server.getLocalPort());
      server.accept().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By reflection, since the compiler hides the class. The handler goes again afterwards. */
  private static void awaitSignal() throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    Method handle = signal.getMethod("handle", signal, handler);
    Object term = signal.getConstructor(String.class).newInstance("TERM");
    Chan<Object> raised = new Chan<>(1);
    InvocationHandler send = (proxy, method, arguments) -> raised.trySend("TERM");
    ClassLoader loader = Deadlocks.class.getClassLoader();
    handle.invoke(null, term, Proxy.newProxyInstance(loader, new Class<?>[] {handler}, send));
    System.out.println("handling=TERM");
    raised.receive();
    handle.invoke(null, term, handler.getField("SIG_DFL").get(null));
  }

  private static void awaitThread(String name, Callable<Object> body) {
    Chan<Object> result = new Chan<>();
    new Thread(() -> result.send(call(body)), name).start();
    result.receive();
  }

  private static Object sleep() throws InterruptedException {
    Thread.sleep(LONG_WAIT_MILLIS);
    return "slept";
  }

  /** With no checks, a waiting goroutine makes sysmon take this thread's P. */
  private static Object spin() {
    Gmp.go(() -> {});
    long end = System.nanoTime() + LONG_WAIT_MILLIS * 1_000_000;
    while (System.nanoTime() - end < 0) {
      Thread.onSpinWait();
    }
    return "spun";
  }

  private static Object call(Callable<Object> body) {
    try {
      return body.call();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
