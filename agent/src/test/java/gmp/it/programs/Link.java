package gmp.it.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/** Both ends of a TCP connection on loopback. */
record Link(Socket near, Socket far) implements AutoCloseable {
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 50, ANY_PORT.getAddress());
  }

  static Link open() throws IOException {
    try (ServerSocket server = listen()) {
      return new Link(new Socket(server.getInetAddress(), server.getLocalPort()), server.accept());
    }
  }

  /** A link whose sockets both have a channel. */
  static Link ofChannels() throws IOException {
    try (ServerSocketChannel server = ServerSocketChannel.open().bind(ANY_PORT)) {
      SocketChannel near = SocketChannel.open(server.getLocalAddress());
      return new Link(near.socket(), server.accept().socket());
    }
  }

  @Override
  public void close() throws IOException {
    near.close();
    far.close();
  }
}
