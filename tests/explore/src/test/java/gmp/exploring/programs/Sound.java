package gmp.exploring.programs;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.StampedLock;
import java.util.stream.IntStream;

/** Correct programs, which must give no alarm. */
public final class Sound extends Scenario {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static int runs;

  private volatile boolean stop;
  private long work;

  @SuppressWarnings("ImmutableEnumChecker")
  enum Registry {
    FIRST,
    SECOND {
      @Override
      int size() {
        return names.size() + 1;
      }
    };

    final List<String> names = new ArrayList<>();

    int size() {
      return names.size();
    }
  }

  interface Shared {
    List<String> NAMES = new ArrayList<>();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Uses {
    Registry value();
  }

  @Uses(Registry.SECOND)
  private static final class Annotated {}

  /** The client keeps the common pool in a static field. */
  public void asynchronousHttp() throws Exception {
    InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    HttpServer server = HttpServer.create(any, 0);
    server.createContext("/", exchange -> exchange.sendResponseHeaders(204, -1));
    server.start();
    URI uri =
        new URI(
            "http",
            null,
            any.getAddress().getHostAddress(),
            server.getAddress().getPort(),
            "/",
            null,
            null);
    HttpResponse<Void> response =
        HttpClient.newHttpClient()
            .sendAsync(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding())
            .join();
    server.stop(0);
    check(response.statusCode() == 204, "a wrong answer");
  }

  public void freshStaticState() {
    check(++runs == 1, "a static field was kept");
    check(Registry.valueOf("SECOND").size() == 1, "an enum's state was kept");
    check(Annotated.class.getAnnotation(Uses.class).value() == Registry.SECOND, "a stale constant");
    check(Shared.NAMES.isEmpty(), "an interface's state was kept");
    check(System.setProperty("sound.ran", "yes") == null, "a property was kept");
    check(new Thread(() -> {}).getName().equals("Thread-0"), "threads' numbers were kept");
    Registry.SECOND.names.add("used");
    Shared.NAMES.add("used");
  }

  public void anHourOfTimeouts() throws Exception {
    Instant start = Instant.now();
    BlockingQueue<String> empty = new LinkedBlockingQueue<>();
    for (int minute = 0; minute < 20; minute++) {
      check(empty.poll(60, SECONDS) == null, "not empty");
      SECONDS.sleep(60);
      synchronized (this) {
        SECONDS.timedWait(this, 60);
      }
    }
    check(Duration.between(start, Instant.now()).toSeconds() == 3600, "not an hour");
  }

  public void spinningOnASleeper() throws Exception {
    together(
        () -> {
          HOURS.sleep(1);
          stop = true;
        },
        () -> {
          while (!stop) {
            Thread.onSpinWait();
          }
        });
    long end = System.nanoTime() + 50_000_000;
    while (System.nanoTime() < end) {
      work++;
    }
  }

  public void longWorkWithinATimeout() throws Exception {
    Thread worker =
        start(
            () -> {
              for (int i = 0; i < 5_000; i++) {
                work++;
              }
            });
    worker.join(1000);
    check(work == 5_000, "the clock passed a thread at work");
  }

  @SuppressWarnings("JdkObsolete")
  public void synchronizers() throws Exception {
    CyclicBarrier barrier = new CyclicBarrier(2);
    Phaser phaser = new Phaser(2);
    Exchanger<Integer> exchanger = new Exchanger<>();
    SynchronousQueue<Integer> handOff = new SynchronousQueue<>();
    StampedLock lock = new StampedLock();
    LongAdder adder = new LongAdder();
    Hashtable<String, Long> table = new Hashtable<>();
    Body meet =
        () -> {
          barrier.await();
          adder.add(exchanger.exchange(1));
          phaser.arriveAndAwaitAdvance();
          long stamp = lock.writeLock();
          table.compute("key", (key, old) -> ++work);
          lock.unlockWrite(stamp);
          table.compute("key", (key, old) -> stop ? 0 : old);
        };
    together(meet, meet, () -> handOff.put(1), () -> adder.add(handOff.take()));
    check(adder.sum() == 3 && work == 2, "miscounted");
  }

  public void futuresAndPools() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(2);
    check(pool.submit(() -> IntStream.range(0, 6).parallel().sum()).get() == 15, "wrong sum");
    pool.shutdown();
    String late = new CompletableFuture<String>().completeOnTimeout("late", 1, HOURS).get();
    check(CompletableFuture.supplyAsync(late::length).get() == 4, "wrong result");
  }

  public void leftovers() {
    ExecutorService neverShutDown = Executors.newFixedThreadPool(2);
    neverShutDown.execute(() -> work++);
    start(() -> new LinkedBlockingQueue<>().take());
    var unused = Executors.newScheduledThreadPool(1).scheduleAtFixedRate(() -> {}, 1, 1, SECONDS);
  }

  public void busyDaemon() throws Exception {
    Thread daemon =
        threads.newThread(
            () -> {
              for (long rounds = 1; rounds != 0; ) {
                rounds++;
              }
            });
    daemon.setDaemon(true);
    daemon.start();
    together(() -> work++);
  }

  public void exitWithAHook() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> check(stop, "the hook ran early")));
    start(() -> HOURS.sleep(1));
    stop = true;
    Runtime.getRuntime().exit(0);
    check(false, "exit returned");
  }

  public void socketTimeoutAndClose() throws Exception {
    ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
    Thread echo =
        start(
            () -> {
              try (Socket peer = server.accept()) {
                new PrintWriter(peer.getOutputStream(), true, StandardCharsets.UTF_8)
                    .println(reader(peer).readLine());
                server.accept();
              } catch (IOException e) {
                check(server.isClosed(), e.toString());
              }
            });
    try (server;
        Socket client = new Socket(LOOPBACK, server.getLocalPort())) {
      BufferedReader in = reader(client);
      client.setSoTimeout(3_600_000);
      try {
        check(false, "read " + in.readLine());
      } catch (SocketTimeoutException e) {
        client.getOutputStream().write("hello\n".getBytes(StandardCharsets.UTF_8));
      }
      check("hello".equals(in.readLine()), "wrong echo");
    }
    echo.join();
  }

  private static BufferedReader reader(Socket socket) throws IOException {
    return new BufferedReader(
        new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
  }

  public void selector() throws Exception {
    try (Selector selector = Selector.open();
        ServerSocketChannel server = ServerSocketChannel.open()) {
      server.bind(new InetSocketAddress(LOOPBACK, 0)).configureBlocking(false);
      server.register(selector, SelectionKey.OP_ACCEPT);
      check(selector.select(60_000) == 0, "nobody has connected");
      Thread client =
          start(
              () -> {
                try (SocketChannel channel = SocketChannel.open(server.getLocalAddress())) {
                  check(channel.read(ByteBuffer.allocate(1)) == -1, "not closed");
                }
              });
      check(selector.select() == 1, "somebody has connected");
      server.accept().close();
      client.join();
    }
  }
}
