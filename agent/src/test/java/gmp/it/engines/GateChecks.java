package gmp.it.engines;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * Runs with one P and no preemption. Each wait must give the P up, or the check could not go on,
 * and must not return while the check is holding it.
 */
public final class GateChecks {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private GateChecks() {}

  @Check
  static void aThreadWithATaskStarts() throws Exception {
    assertStartsWithAP(Thread::new);
  }

  @Check
  static void aSubclassStarts() throws Exception {
    assertStartsWithAP(
        body ->
            new Thread() {
              @Override
              public void run() {
                body.run();
              }
            });
  }

  @Check
  static void park() throws Exception {
    Semaphore permits = new Semaphore(0);
    assertGated(permits::acquire, waiter -> permits.release());
  }

  @Check
  static void sleep() throws Exception {
    assertGatedUntilInterrupted(() -> Thread.sleep(60_000));
  }

  @Check
  @SuppressWarnings("WaitNotInLoop")
  static void objectWait() throws Exception {
    Object monitor = new Object();
    for (Executable wait : new Executable[] {() -> monitor.wait(), () -> monitor.wait(60_000)}) {
      assertGatedUntilInterrupted(
          () -> {
            synchronized (monitor) {
              wait.execute();
            }
          });
    }
  }

  @Check
  static void join() throws Exception {
    assertGatedUntilInterrupted(Thread.currentThread()::join);
  }

  @Check
  static void classicSockets() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        Socket client = new Socket()) {
      AtomicReference<Socket> accepted = new AtomicReference<>();
      assertGated(
          () -> accepted.set(server.accept()),
          waiter -> client.connect(server.getLocalSocketAddress()));
      try (Socket peer = accepted.get()) {
        for (int timeout : new int[] {0, 60_000}) {
          peer.setSoTimeout(timeout);
          assertGated(peer.getInputStream()::read, waiter -> client.getOutputStream().write(1));
        }
      }
    }
  }

  @Check
  static void socketChannels() throws Exception {
    try (var server = ServerSocketChannel.open().bind(new InetSocketAddress(LOOPBACK, 0));
        var client = SocketChannel.open()) {
      AtomicReference<SocketChannel> accepted = new AtomicReference<>();
      assertGated(
          () -> accepted.set(server.accept()), waiter -> client.connect(server.getLocalAddress()));
      try (SocketChannel peer = accepted.get()) {
        assertGated(() -> peer.read(oneByte()), waiter -> client.write(oneByte()));
      }
    }
  }

  @Check
  static void datagrams() throws Exception {
    try (DatagramSocket receiver = new DatagramSocket(0, LOOPBACK);
        DatagramSocket sender = new DatagramSocket(0, LOOPBACK)) {
      assertGated(
          () -> receiver.receive(new DatagramPacket(new byte[1], 1)),
          waiter ->
              sender.send(new DatagramPacket(new byte[1], 1, receiver.getLocalSocketAddress())));
    }
  }

  @Check
  static void pipe() throws Exception {
    Pipe pipe = Pipe.open();
    try (var source = pipe.source();
        var sink = pipe.sink()) {
      assertGated(() -> source.read(oneByte()), waiter -> sink.write(oneByte()));
    }
  }

  @Check
  static void selector() throws Exception {
    try (Selector selector = Selector.open()) {
      assertGated(selector::select, waiter -> selector.wakeup());
    }
  }

  private static void assertStartsWithAP(Function<Runnable, Thread> maker) throws Exception {
    AtomicBoolean ran = new AtomicBoolean();
    Thread thread = maker.apply(() -> ran.set(true));
    assertHeldBack(ran, thread::start);
    thread.join();
    assertTrue(ran.get());
  }

  private static void assertGatedUntilInterrupted(Executable wait) throws Exception {
    assertGated(() -> assertThrows(InterruptedException.class, wait), Thread::interrupt);
  }

  private static void assertGated(Executable wait, ThrowingConsumer<Thread> release)
      throws Exception {
    AtomicBoolean returned = new AtomicBoolean();
    Task waiter =
        Task.start(
            () -> {
              wait.execute();
              returned.set(true);
            });
    // Lets the waiter get as far as blocking, nearly always. The check is fair if it has not.
    Thread.sleep(30);
    assertHeldBack(returned, () -> release.accept(waiter.thread()));
    waiter.join();
  }

  /** A thread that is no G does the releasing, since a system call could cost the caller its P. */
  private static void assertHeldBack(AtomicBoolean ran, Executable release) throws Exception {
    AtomicBoolean holding = new AtomicBoolean();
    AtomicBoolean done = new AtomicBoolean();
    Task referee =
        Task.start(
            body -> new Thread(body, "referee"),
            () -> {
              try {
                Task.until(holding::get);
                release.execute();
                MILLISECONDS.sleep(30);
              } finally {
                done.set(true);
              }
            });
    holding.set(true);
    while (!done.get()) {
      Thread.onSpinWait();
    }
    boolean ranWithoutAP = ran.get();
    referee.join();
    assertFalse(ranWithoutAP, "a second thread ran on the only P");
  }

  private static ByteBuffer oneByte() {
    return ByteBuffer.allocate(1);
  }
}
