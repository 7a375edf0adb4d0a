package gmp.bench.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A service beside busy threads named {@code batch}, which sometimes sleep, and hold the service's
 * lock for a fiftieth of their work. The service ticks every millisecond, or answers a request over
 * HTTP that often. Each figure is the time from when a tick or request was due until it was done.
 */
public final class Background implements Program {
  /** The system property that makes the service an HTTP server. */
  public static final String HTTP_PROPERTY = "bench.http";

  /** The system property that has Linux run the busy threads at nice 19. */
  public static final String NICE_PROPERTY = "bench.nice";

  /** The system property that makes the lock a monitor. */
  public static final String MONITOR_PROPERTY = "bench.monitor";

  private static final boolean MONITOR = Boolean.getBoolean(MONITOR_PROPERTY);
  private static final int STEPS_PER_LOCK = 50;
  private static final int STEPS_PER_SLEEP = 500;

  private final Lock lock = new ReentrantLock();
  private final Object monitor = new Object();
  private final LongAdder work = new LongAdder();
  private long shared = 1;

  @Override
  public void run(Plan plan) throws Exception {
    for (int i = 0; i < plan.size(); i++) {
      Threads.start("batch", this::compute);
    }
    Threads.Body request = Boolean.getBoolean(HTTP_PROPERTY) ? overHttp() : () -> locked(false);
    lateness(request, plan.warmUp());
    work.reset();
    long began = System.nanoTime();
    long[] sorted = lateness(request, plan.measure());
    report("p99", (double) sorted[(int) Math.ceil(sorted.length * 0.99) - 1] / 1e6);
    report("median", (double) sorted[sorted.length / 2] / 1e6);
    report("step", (double) (System.nanoTime() - began) / 1e3 / work.doubleValue());
  }

  private void compute() throws IOException, InterruptedException {
    if (Boolean.getBoolean(NICE_PROPERTY)) {
      String id = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();
      check(new ProcessBuilder("renice", "19", id).start().waitFor() == 0, "renice failed");
    }
    long state = 1;
    for (long step = 1; ; step++) {
      state = Ticker.compute(state);
      work.add(state == 0 ? 0 : 1);
      if (step % STEPS_PER_LOCK == 0) {
        locked(true);
      }
      if (step % STEPS_PER_SLEEP == 0) {
        Thread.sleep(1);
      }
    }
  }

  private void locked(boolean computes) {
    if (MONITOR) {
      synchronized (monitor) {
        update(computes);
      }
      return;
    }
    lock.lock();
    try {
      update(computes);
    } finally {
      lock.unlock();
    }
  }

  private void update(boolean computes) {
    shared = computes ? Ticker.compute(shared) : shared + 1;
  }

  private static long[] lateness(Threads.Body request, Duration length) throws Exception {
    long[] late = new long[(int) length.toMillis() + 1];
    long end = System.nanoTime() + length.toNanos();
    int count = 0;
    long now;
    do {
      long due = System.nanoTime() + 1_000_000;
      Thread.sleep(1);
      request.run();
      now = System.nanoTime();
      late[count++] = now - due;
    } while (now - end < 0);
    long[] sorted = Arrays.copyOf(late, count);
    Arrays.sort(sorted);
    return sorted;
  }

  /** Starts a server with one connection, and returns the client's side of a request. */
  private Threads.Body overHttp() throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Socket client = new Socket(listener.getInetAddress(), listener.getLocalPort());
      Socket server = listener.accept();
      BufferedReader requests = lines(server);
      BufferedReader responses = lines(client);
      Threads.start(
          () -> {
            while (true) {
              skipHead(requests);
              locked(false);
              server.getOutputStream().write("HTTP/1.1 204 No Content\r\n\r\n".getBytes(US_ASCII));
            }
          });
      return () -> {
        client
            .getOutputStream()
            .write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(US_ASCII));
        skipHead(responses);
      };
    }
  }

  private static BufferedReader lines(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
  }

  private void skipHead(BufferedReader in) throws IOException {
    for (String line = in.readLine(); !"".equals(line); line = in.readLine()) {
      check(line != null, "the connection closed");
    }
  }
}
