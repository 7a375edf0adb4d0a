package gmp.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;

/** HTTP clients for a server that the caller runs on loopback. */
public final class Load {
  private Load() {}

  /**
   * Has {@code clients} threads, all at once, fetch {@code /N} for each N below {@code clients *
   * each}. Fails unless every answer is {@link #answer}'s.
   */
  public static void run(int port, int clients, int each) throws InterruptedException {
    List<Task> tasks =
        Task.startMany(
            clients,
            client -> {
              for (int n = client * each; n < (client + 1) * each; n++) {
                assertEquals(answer("/" + n), get(port, "/" + n));
              }
            });
    Task.joinAll(tasks);
  }

  /** What a server should answer to {@code path}. Under the agent, the caller must be a G. */
  public static String answer(String path) {
    Probe.assertGoroutine();
    long n = Long.parseLong(path.substring(1));
    return n + " squared is " + n * n;
  }

  /** The body of a successful response, over a connection of its own. */
  public static String get(int port, String path) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
      String response = new String(socket.getInputStream().readAllBytes(), UTF_8);
      assertTrue(response.startsWith(" 200", "HTTP/1.x".length()), response);
      return response.substring(response.indexOf("\r\n\r\n") + 4);
    }
  }
}
