package gmp.agent.jdk;

import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The calls that a channel's {@code write} is made of. */
public final class ChannelIo {
  /** {@code sun.nio.ch.IOUtil}. A negative result is a status, such as "would block". */
  public interface Writes {
    int write(FileDescriptor fd, ByteBuffer source, long position, Object dispatcher)
        throws IOException;

    long write(FileDescriptor fd, ByteBuffer[] sources, int offset, int length, Object dispatcher)
        throws IOException;
  }

  /** {@code sun.nio.ch.SelChImpl}. */
  public interface Channels {
    void park(Object channel, int event) throws IOException;
  }

  public static final Writes WRITES =
      Accessor.bind(Writes.class, Internals.type("sun.nio.ch.IOUtil"));
  public static final Channels CHANNELS =
      Accessor.bind(Channels.class, Internals.type("sun.nio.ch.SelChImpl"));

  private ChannelIo() {}
}
