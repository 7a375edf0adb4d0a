package gmp.agent.continuations;

import gmp.agent.jdk.ChannelIo;
import gmp.agent.jdk.Sockets;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Makes a blocking channel take everything that it is given, as the kernel does for a platform
 * thread. Once a G has used the channel its descriptor is non-blocking, and the JDK would return
 * after the first part.
 */
public final class WriteHooks {
  private static final int CHUNK_BYTES = 16 * 1024;
  private static final int MAX_COPY_BYTES = 128 * 1024;

  /** Set while a transfer is being finished, whose own transfers need not be. */
  private static final ThreadLocal<Boolean> FINISHING = new ThreadLocal<>();

  private WriteHooks() {}

  /** Instead of {@code IOUtil.write}, under the channel's write lock. */
  @Hidden
  public static int write(
      FileDescriptor fd, ByteBuffer source, long position, Object dispatcher, Object channel)
      throws IOException {
    int written = ChannelIo.WRITES.write(fd, source, position, dispatcher);
    if (written > 0 && source.hasRemaining() && mustFinish(channel)) {
      return written + (int) finish(fd, new ByteBuffer[] {source}, 0, 1, dispatcher, channel);
    }
    return written;
  }

  /** As {@link #write}, gathering. */
  @Hidden
  public static long writeAll(
      FileDescriptor fd,
      ByteBuffer[] sources,
      int offset,
      int length,
      Object dispatcher,
      Object channel)
      throws IOException {
    long written = ChannelIo.WRITES.write(fd, sources, offset, length, dispatcher);
    return written > 0 && mustFinish(channel)
        ? written + finish(fd, sources, offset, length, dispatcher, channel)
        : written;
  }

  private static long finish(
      FileDescriptor fd,
      ByteBuffer[] sources,
      int offset,
      int length,
      Object dispatcher,
      Object channel) {
    long total = 0;
    try {
      while (anyRemaining(sources, offset, length) && ((SelectableChannel) channel).isOpen()) {
        long written = writeSome(fd, sources, offset, length, dispatcher);
        if (written > 0) {
          total += written;
        } else {
          ChannelIo.CHANNELS.park(channel, Sockets.POLL_OUT);
        }
      }
    } catch (IOException reportedByNextWrite) {
      // The kernel, too, returns the count when an error follows some progress.
    }
    return total;
  }

  /** The JDK copies all that it is offered out of the heap, however little the kernel takes. */
  private static long writeSome(
      FileDescriptor fd, ByteBuffer[] sources, int offset, int length, Object dispatcher)
      throws IOException {
    int room = MAX_COPY_BYTES;
    for (int i = 0; i < length; i++) {
      ByteBuffer source = sources[offset + i];
      int copied = source.isDirect() ? 0 : source.remaining();
      if (copied > room) {
        int limit = source.limit();
        source.limit(source.position() + room);
        try {
          return ChannelIo.WRITES.write(fd, sources, offset, i + 1, dispatcher);
        } finally {
          source.limit(limit);
        }
      }
      room -= copied;
    }
    return ChannelIo.WRITES.write(fd, sources, offset, length, dispatcher);
  }

  private static boolean anyRemaining(ByteBuffer[] sources, int offset, int length) {
    for (int i = offset + length - 1; i >= offset; i--) {
      if (sources[i].hasRemaining()) {
        return true;
      }
    }
    return false;
  }

  /**
   * At the end of {@code FileChannel.transferTo}. A small ordinary write waits for room, with the
   * target's own rules for closing and interrupts, and the kernel then copies all that fits.
   */
  public static long finishTransfer(
      long moved, FileChannel file, long position, long count, WritableByteChannel target)
      throws IOException {
    if (moved >= count || !mustFinish(target) || FINISHING.get() != null) {
      return moved;
    }
    FINISHING.set(true);
    try {
      ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
      long total = moved;
      while (total < count
          && file.read(
                  chunk.clear().limit((int) Math.min(CHUNK_BYTES, count - total)), position + total)
              > 0) {
        total += target.write(chunk.flip());
        total += file.transferTo(position + total, count - total, target);
      }
      return total;
    } finally {
      FINISHING.remove();
    }
  }

  private static boolean mustFinish(Object channel) {
    return channel instanceof SelectableChannel selectable
        && selectable.isBlocking()
        && !Threads.isVirtual(Thread.currentThread());
  }
}
