package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.net.SocketImpl;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Loads from the JDK's objects that a G touches as it resumes in a socket's read, to bring them
 * into the CPU's cache. The results mean nothing.
 */
public final class Prefetches {
  private static final int LINE_BYTES = 64;

  /** The JVM copies a deep stack back a frame at a time, so only its top is wanted. */
  private static final int MOST_STACK_BYTES = 1024;

  private static final Class<?> SOCKET = Internals.type("sun.nio.ch.NioSocketImpl");
  private static final long DESCRIPTOR = Internals.offset(SocketImpl.class, "fd");
  private static final long STATE_LOCK = Internals.offset(SOCKET, "stateLock");
  private static final long READ_LOCK = Internals.offset(SOCKET, "readLock");
  private static final long WRITE_LOCK = Internals.offset(SOCKET, "writeLock");
  private static final long SYNC = Internals.offset(ReentrantLock.class, "sync");

  /** Zero, but not to the JIT, which makes a call of a load that it can see is no field's. */
  @SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"})
  private static long origin;

  private Prefetches() {}

  /** The threads and the continuation of a G. */
  @ForceInline
  public static int threads(Thread thread, Thread virtual, Continuation stack) {
    return span(thread, 0, Threads.INTERRUPTED)
        + span(virtual, 0, VirtualThreads.STATE)
        + span(stack, 0, VirtualThreads.NEWEST_CHUNK);
  }

  /** What says where a continuation's newest frames are. */
  @ForceInline
  public static int chunkHeader(Continuation stack) {
    Object chunk = U.getReference(stack, VirtualThreads.NEWEST_CHUNK);
    return chunk == null ? 0 : span(chunk, 0, VirtualThreads.OLDER_CHUNK);
  }

  /** Those frames. */
  @ForceInline
  public static int frames(Continuation stack) {
    Object chunk = U.getReference(stack, VirtualThreads.NEWEST_CHUNK);
    if (chunk == null) {
      return 0;
    }
    // Both count words from the end of the header, so this stays within the object.
    long top = (long) U.getInt(chunk, VirtualThreads.CHUNK_TOP) * Long.BYTES;
    long size = (long) U.getInt(chunk, VirtualThreads.CHUNK_SIZE) * Long.BYTES;
    return span(chunk, top, Math.min(size, top + MOST_STACK_BYTES) + VirtualThreads.OLDER_CHUNK);
  }

  /** A socket at depth 0, and then what it refers to. Other owners of a descriptor are left. */
  @ForceInline
  public static int socket(@Nullable Object owner, int depth) {
    if (depth > 2 || owner == null || owner.getClass() != SOCKET) {
      return 0;
    }
    Object readLock = U.getReference(owner, READ_LOCK);
    Object writeLock = U.getReference(owner, WRITE_LOCK);
    if (depth == 0 || readLock == null || writeLock == null) {
      return span(owner, 0, WRITE_LOCK);
    } else if (depth == 1) {
      return head(U.getReference(owner, DESCRIPTOR))
          + head(U.getReference(owner, STATE_LOCK))
          + head(readLock)
          + head(writeLock);
    }
    return head(U.getReference(readLock, SYNC)) + head(U.getReference(writeLock, SYNC));
  }

  @ForceInline
  private static int head(@Nullable Object any) {
    return any == null ? 0 : U.getByte(any, origin);
  }

  /** Every line from one offset to another. */
  @ForceInline
  private static int span(Object any, long first, long last) {
    int sum = U.getByte(any, origin + last);
    for (long at = first; at < last; at += LINE_BYTES) {
      sum += U.getByte(any, origin + at);
    }
    return sum;
  }
}
