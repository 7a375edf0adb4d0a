package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;

/**
 * Races that a platform thread nearly always wins, and that a G would always lose if it had to wait
 * for a P first. Run with one P, where the outcome is certain.
 */
public final class PromptnessChecks {
  private PromptnessChecks() {}

  @Check
  static void aClosedListenerFreesItsPortAtOnce() throws Exception {
    ServerSocket server = Link.listen();
    Task acceptor = Task.start(() -> assertThrows(SocketException.class, server::accept));
    acceptor.awaitInside("accept");
    server.close();
    new ServerSocket(server.getLocalPort(), 1, server.getInetAddress()).close();
    acceptor.join();
  }

  @Check
  static void aClosedDatagramChannelFreesItsPortAtOnce() throws Exception {
    DatagramChannel channel = DatagramChannel.open().bind(Link.ANY_PORT);
    SocketAddress address = channel.getLocalAddress();
    Task receiver =
        Task.start(
            () ->
                assertThrows(
                    ClosedChannelException.class, () -> channel.receive(ByteBuffer.allocate(1))));
    receiver.awaitInside("receive");
    channel.close();
    DatagramChannel.open().bind(address).close();
    receiver.join();
  }

  @Check
  static void aResetThatFollowsAnAcceptDoesNotFailTheConnect() throws Exception {
    Link.open().close(); // Loading classes could outlast a time slice.
    try (ServerSocket server = Link.listen()) {
      Task resetter =
          Task.start(
              () -> {
                try (Socket accepted = server.accept()) {
                  accepted.setSoLinger(true, 0);
                }
              });
      resetter.awaitInside("accept");
      try (Socket client = new Socket(server.getInetAddress(), server.getLocalPort())) {
        assertThrows(IOException.class, client.getInputStream()::read);
      }
      resetter.join();
    }
  }
}
