package gmp.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.LongAdder;

/** A keep-alive HTTP server with a thread for each connection, and clients to keep it busy. */
public final class HttpServer {
  private static final int CLIENTS = 500;
  private static final byte[] REQUEST = "GET / HTTP/1.1\r\nHost: demo\r\n\r\n".getBytes(US_ASCII);
  private static final byte[] RESPONSE =
      "HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nhello\n".getBytes(US_ASCII);

  private final List<FutureTask<?>> tasks = new ArrayList<>();
  private final CountDownLatch allConnected = new CountDownLatch(1);
  private final LongAdder answers = new LongAdder();
  private volatile boolean stopping;

  private HttpServer() {}

  public static void main(String[] args) throws Exception {
    new HttpServer().run();
  }

  private void run() throws IOException, InterruptedException, ExecutionException {
    try (ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      for (int i = 0; i < CLIENTS; i++) {
        Socket clientEnd = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket serverEnd = listener.accept();
        startThread(() -> serve(serverEnd));
        startThread(() -> request(clientEnd));
      }
    }
    allConnected.countDown();
    Thread.sleep(1_500); // Lets the JIT compiler catch up.

    long start = System.nanoTime();
    long before = answers.sum();
    Thread.sleep(1_500);
    double perSecond = (answers.sum() - before) * 1e9 / (System.nanoTime() - start);
    String osThreads = OsThreads.describe();

    stopping = true;
    for (FutureTask<?> task : tasks) {
      task.get();
    }
    System.out.printf(
        "%d connections, %,.0f requests a second, on %s%n", CLIENTS, perSecond, osThreads);
  }

  private void startThread(Callable<Void> body) {
    FutureTask<Void> task = new FutureTask<>(body);
    tasks.add(task);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  private static Void serve(Socket socket) throws IOException {
    try (BufferedReader in = reader(socket)) {
      while (skipHeaders(in)) {
        socket.getOutputStream().write(RESPONSE);
      }
    }
    return null;
  }

  private Void request(Socket socket) throws IOException, InterruptedException {
    try (BufferedReader in = reader(socket)) {
      allConnected.await();
      while (!stopping) {
        socket.getOutputStream().write(REQUEST);
        if (!skipHeaders(in) || !"hello".equals(in.readLine())) {
          throw new IOException("wrong answer from the server");
        }
        answers.increment();
      }
    }
    return null;
  }

  /** Closing the reader closes the socket. */
  private static BufferedReader reader(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII), 256);
  }

  /** Reads up to the blank line. Returns false if the other end has closed. */
  private static boolean skipHeaders(BufferedReader in) throws IOException {
    String line;
    do {
      line = in.readLine();
    } while (line != null && !line.isEmpty());
    return line != null;
  }
}
