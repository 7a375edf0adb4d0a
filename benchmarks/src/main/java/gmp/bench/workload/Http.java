package gmp.bench.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;

/** A keep-alive HTTP server with a thread for each connection. It runs until it is terminated. */
public final class Http implements Program {
  /** What every server answers. */
  public static final String BODY = "Hello, World!";

  private static final byte[] RESPONSE =
      ("HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 13\r\n\r\n" + BODY)
          .getBytes(US_ASCII);

  @Override
  public void run(Plan plan) throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 8192, InetAddress.getLoopbackAddress())) {
      report("port", listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        Threads.start(() -> serve(socket));
      }
    }
  }

  private static void serve(Socket socket) throws IOException {
    try (socket) {
      socket.setTcpNoDelay(true);
      InputStream in = socket.getInputStream();
      OutputStream out = socket.getOutputStream();
      byte[] buffer = new byte[1024];
      int lastFour = 0;
      for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
        for (int i = 0; i < length; i++) {
          lastFour = lastFour << 8 | (buffer[i] & 0xFF);
          if (lastFour == 0x0D0A0D0A) { // The blank line that ends a request.
            out.write(RESPONSE);
          }
        }
      }
    } catch (SocketException reset) {
      // wrk drops its connections when time is up. It counts any earlier failure itself.
    }
  }
}
