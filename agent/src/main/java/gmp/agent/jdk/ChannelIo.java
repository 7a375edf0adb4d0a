package gmp.agent.jdk;

import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The calls that a channel's operations are made of. A negative result is a status. */
public final class ChannelIo {
  /** {@code sun.nio.ch.IOUtil}. */
  public interface Writes {
    int write(FileDescriptor fd, ByteBuffer source, long position, Object dispatcher)
        throws IOException;

    long write(FileDescriptor fd, ByteBuffer[] sources, int offset, int length, Object dispatcher)
        throws IOException;

    FileDescriptor newFD(int number);
  }

  /** {@code sun.nio.ch.SelChImpl}. */
  public interface Channels {
    void park(Object channel, int event) throws IOException;

    int getFDVal(Object channel);
  }

  /** {@code sun.nio.ch.FileDispatcher}. */
  public interface Transfers {
    long transferTo(
        Object dispatcher,
        FileDescriptor file,
        long position,
        long count,
        FileDescriptor target,
        boolean append)
        throws IOException;
  }

  public static final Writes WRITES =
      Accessor.bind(Writes.class, Internals.type("sun.nio.ch.IOUtil"));
  public static final Channels CHANNELS =
      Accessor.bind(Channels.class, Internals.type("sun.nio.ch.SelChImpl"));
  public static final Transfers TRANSFERS =
      Accessor.bind(Transfers.class, Internals.type("sun.nio.ch.FileDispatcher"));

  private ChannelIo() {}
}
