package gmp.agent.engine.continuations.io;

import gmp.agent.engine.Installed;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.jdk.SocketReads;
import gmp.agent.jdk.Sockets;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.PollDescriptor;
import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out a socket's read that would only find it empty, and waits for data at once. That is one
 * of a request's three system calls. {@link PollDescriptor#expectsNothing} decides.
 */
public final class ReadHooks {
  private ReadHooks() {}

  /**
   * Instead of an untimed read's {@code tryRead}, after which it waits and tries again. Inlined, it
   * would be compiled twice into every caller of a read.
   */
  @DontInline
  @Hidden
  public static int read(Object socket, FileDescriptor fd, byte[] into, int offset, int length)
      throws IOException {
    return waitsFirst(socket)
        ? Sockets.UNAVAILABLE
        : SocketReads.CALL.tryRead(socket, fd, into, offset, length);
  }

  /** Instead of {@code timedRead}, which must not time out without having tried. */
  @ForceInline
  @Hidden
  public static int timedRead(
      Object socket, FileDescriptor fd, byte[] into, int offset, int length, long nanos)
      throws IOException {
    long left = nanos;
    if (waitsFirst(socket)) {
      long start = System.nanoTime();
      SocketReads.CALL.park(socket, fd, Sockets.Events.IN, nanos);
      left -= System.nanoTime() - start;
    }
    return SocketReads.CALL.timedRead(socket, fd, into, offset, length, left);
  }

  /** As {@code tryRead} returns. */
  public static int tried(
      int count, Object socket, FileDescriptor fd, byte[] into, int offset, int length) {
    PollDescriptor descriptor = descriptorOf(socket);
    if (descriptor != null) {
      descriptor.noteRead(count, length);
    }
    return count;
  }

  /** As {@code available} returns. A program that is told of data expects to get it at once. */
  public static int available(int count, Object socket) {
    PollDescriptor descriptor = count > 0 ? descriptorOf(socket) : null;
    if (descriptor != null) {
      descriptor.noteData();
    }
    return count;
  }

  @DontInline
  private static boolean waitsFirst(Object socket) {
    PollDescriptor descriptor = descriptorOf(socket);
    if (descriptor == null || !descriptor.expectsNothing()) {
      return false;
    }
    ContinuationFiber fiber = ContinuationFiber.current();
    return fiber != null && !SocketHooks.interruptEndsIo(fiber.thread);
  }

  private static @Nullable PollDescriptor descriptorOf(Object socket) {
    return SocketHooks.hasNetpoll() && SocketReads.isStream(socket)
        ? Installed.scheduler().netPoll().find(SocketReads.descriptorOf(socket), socket)
        : null;
  }
}
