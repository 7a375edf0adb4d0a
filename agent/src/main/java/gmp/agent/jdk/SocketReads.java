package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.SocketImpl;

/** The private side of reading from a {@code java.net.Socket}. */
public final class SocketReads {
  /** {@code sun.nio.ch.NioSocketImpl}. */
  public interface Methods {
    int tryRead(Object socket, FileDescriptor fd, byte[] into, int offset, int length)
        throws IOException;

    int timedRead(Object socket, FileDescriptor fd, byte[] into, int offset, int length, long nanos)
        throws IOException;

    void park(Object socket, FileDescriptor fd, int event, long nanos) throws IOException;
  }

  private static final Class<?> TYPE = Internals.type("sun.nio.ch.NioSocketImpl");
  private static final long NUMBER = Internals.offset(FileDescriptor.class, "fd");
  private static final long DESCRIPTOR = Internals.offset(SocketImpl.class, "fd");
  private static final long STREAM =
      Release.HAS_DATAGRAM_SOCKETS ? Internals.offset(TYPE, "stream") : 0;

  public static final Methods CALL = Accessor.bind(Methods.class, TYPE);

  private SocketReads() {}

  /** False for datagrams, where a short read says nothing of what is left. */
  @ForceInline
  public static boolean isStream(Object socket) {
    return !Release.HAS_DATAGRAM_SOCKETS || U.getBooleanVolatile(socket, STREAM);
  }

  /** The number of a socket's descriptor; negative if it has none. */
  @ForceInline
  public static int descriptorOf(Object socket) {
    Object fd = U.getReference(socket, DESCRIPTOR);
    return fd == null ? -1 : U.getInt(fd, NUMBER);
  }
}
