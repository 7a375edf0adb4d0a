package gmp.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** Blocking HTTP requests over kept-alive connections. An error status throws. */
public final class WebClient {
  private final String origin;

  private WebClient(int port) {
    origin = "http://" + Loopback.HOST + ":" + port;
  }

  /** Has the harness start the server, and returns when it listens. */
  public static WebClient awaitServer(int connections) throws IOException, InterruptedException {
    System.setProperty("http.maxConnections", Integer.toString(connections));
    int port = Loopback.freePort();
    Loopback.awaitServer(port);
    return new WebClient(port);
  }

  public String get(String path) throws IOException {
    return answer(open(path));
  }

  public String post(String path, String json) throws IOException {
    HttpURLConnection connection = open(path);
    connection.setDoOutput(true);
    connection.setRequestProperty("Content-Type", "application/json");
    try (OutputStream body = connection.getOutputStream()) {
      body.write(json.getBytes(UTF_8));
    }
    return answer(connection);
  }

  private HttpURLConnection open(String path) throws IOException {
    return (HttpURLConnection) URI.create(origin + path).toURL().openConnection(Proxy.NO_PROXY);
  }

  private static String answer(HttpURLConnection connection) throws IOException {
    try (InputStream body = connection.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
