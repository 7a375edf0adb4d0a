package gmp.bench.load;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;

/** Ports for servers that have to be told their port before they start. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  /** The result by which clients say that they are ready, and where the server should listen. */
  public static final String PORT = "server-port";

  private Loopback() {}

  /** {@link #HOST}, even where the JVM prefers IPv6. */
  public static InetAddress address() throws UnknownHostException {
    return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, address())) {
      return socket.getLocalPort();
    }
  }

  /** Has the harness start the server, and returns when it listens. */
  public static void awaitServer(int port) throws IOException, InterruptedException {
    System.out.println("result " + PORT + " " + port);
    while (!isListening(port)) {
      Thread.sleep(20);
    }
  }

  private static boolean isListening(int port) throws IOException {
    try (Socket socket = new Socket(address(), port)) {
      return socket.getLocalPort() != port; // TCP lets a socket connect to itself.
    } catch (ConnectException notYet) {
      return false;
    }
  }
}
