package gmp.agent.engine.continuations.io;

import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.ChannelIo;
import gmp.agent.jdk.SocketReads;
import gmp.agent.jdk.Sockets;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.SocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.Channel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Makes a blocking channel or socket take everything that it is given, as the kernel does for a
 * platform thread. Once a G has used it its descriptor is non-blocking, and the JDK would give up
 * after the first part.
 *
 * <p>The kernel ends a write that has made progress with a count, and keeps any error for the next
 * call. It reports a reset only once, so these hooks look for a broken connection before they
 * write.
 */
public final class WriteHooks {
  private static final int MAX_COPY_BYTES = 128 * 1024;

  /** The target of the caller's {@code transferTo}, if that must be finished. */
  private static final ThreadLocal<SelectableChannel> TARGET = new ThreadLocal<>();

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
      Object channel)
      throws IOException {
    long total = 0;
    try {
      while (anyRemaining(sources, offset, length) && isUsable((Channel) channel, fd)) {
        long written = writeSome(fd, sources, offset, length, dispatcher);
        if (written > 0) {
          total += written;
        } else {
          ChannelIo.CHANNELS.park(channel, Sockets.Events.OUT);
        }
      }
    } catch (IOException failure) {
      throwIfFinal(failure, (Channel) channel, fd);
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

  /** At the start of {@code FileChannel.transferTo}. */
  public static void beginTransfer(
      Object file, long position, long count, WritableByteChannel target) {
    if (mustFinish(target)) {
      TARGET.set((SelectableChannel) target);
    } else {
      TARGET.remove();
    }
  }

  /** As it returns. */
  public static long endTransfer(long moved) {
    TARGET.remove();
    return moved;
  }

  /**
   * Instead of {@code FileDispatcher.transferTo}. It waits on the OS thread, which the file has a
   * note of, so the JDK's own rules for locks, closing and interrupts hold throughout.
   */
  @Hidden
  public static long transfer(
      Object dispatcher,
      FileDescriptor from,
      long position,
      long count,
      FileDescriptor to,
      boolean append,
      Channel file)
      throws IOException {
    long moved = ChannelIo.TRANSFERS.transferTo(dispatcher, from, position, count, to, append);
    SelectableChannel target = TARGET.get();
    if (target == null) {
      return moved;
    }
    while (moved == Sockets.UNAVAILABLE) {
      awaitRoom(to);
      if (!file.isOpen() || !target.isOpen()) {
        throw new AsynchronousCloseException();
      }
      moved = ChannelIo.TRANSFERS.transferTo(dispatcher, from, position, count, to, append);
    }
    // The kernel gives a pipe only what fits at once.
    if (moved <= 0 || !(target instanceof SocketChannel)) {
      return moved;
    }
    long total = moved;
    try {
      while (total < count && moved != 0 && file.isOpen() && isUsable(target, to)) {
        moved =
            ChannelIo.TRANSFERS.transferTo(
                dispatcher, from, position + total, count - total, to, append);
        if (moved == Sockets.UNAVAILABLE) {
          awaitRoom(to);
        } else if (moved < 0) {
          break;
        } else {
          total += moved;
        }
      }
    } catch (IOException failure) {
      throwIfFinal(failure, target, to);
    }
    return total;
  }

  /** Returns early for a signal. */
  private static void awaitRoom(FileDescriptor fd) throws IOException {
    SyscallHooks.enter();
    try {
      var unused = Sockets.NET.poll(fd, Sockets.Events.OUT, -1);
    } finally {
      SyscallHooks.exit();
    }
  }

  /** Instead of a channel's {@code Net.sendOOB}. */
  @Hidden
  public static int sendUrgentToChannel(FileDescriptor fd, byte data, Object channel)
      throws IOException {
    int sent = Sockets.NET.sendOOB(fd, data);
    if (sent != Sockets.UNAVAILABLE || !mustFinish(channel)) {
      return sent;
    }
    ChannelIo.CHANNELS.park(channel, Sockets.Events.OUT);
    return Sockets.INTERRUPTED;
  }

  /** The same for a socket. A time-out makes it non-blocking for a platform thread too. */
  @Hidden
  public static int sendUrgentToSocket(FileDescriptor fd, byte data, SocketOptions socket)
      throws IOException {
    int sent = Sockets.NET.sendOOB(fd, data);
    if (sent != Sockets.UNAVAILABLE
        || Threads.isVirtual(Thread.currentThread())
        || (int) socket.getOption(SocketOptions.SO_TIMEOUT) != 0) {
      return sent;
    }
    SocketReads.CALL.park(socket, fd, Sockets.Events.OUT, 0);
    return Sockets.INTERRUPTED;
  }

  private static boolean isUsable(Channel channel, FileDescriptor fd) throws IOException {
    return channel.isOpen()
        && (Sockets.NET.poll(fd, Sockets.Events.OUT, 0) & Sockets.Events.BROKEN) == 0;
  }

  /** A connection that has broken since the last look has given its one report to this failure. */
  private static void throwIfFinal(IOException failure, Channel channel, FileDescriptor fd)
      throws IOException {
    if (!isUsable(channel, fd) && channel.isOpen()) {
      throw failure;
    }
  }

  private static boolean mustFinish(Object channel) {
    return channel instanceof SelectableChannel selectable
        && selectable.isBlocking()
        && !Threads.isVirtual(Thread.currentThread());
  }
}
