package gmp.agent.continuations;

import gmp.agent.Engine;
import gmp.agent.Log;
import gmp.agent.jdk.EpollPoller;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Prefetches;
import gmp.agent.jdk.Sockets;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.NetPoll;
import gmp.runtime.PollDescriptor;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hooks where sockets, channels, pipes and selectors wait. A converted thread takes the JDK's path
 * for virtual threads, which retries a non-blocking call, but keeps a platform thread's answer to
 * an interrupt.
 */
public final class SocketHooks {
  private static final int UNTRIED = 0;
  private static final int ATTACHED = 1;
  private static final int UNAVAILABLE = 2;

  /** How soon an operation is tried again while its descriptor cannot be watched. */
  private static final long RETRY_NANOS = 5_000_000;

  /** The state of gmp's own poller. Written under this class's lock. */
  private static volatile int netpoll = UNTRIED;

  /** Whether anything may be waiting in the JDK's pollers, which start at their first use. */
  private static volatile boolean jdkPollersUsed;

  private SocketHooks() {}

  /** Instead of {@code NativeThread.current}: closing must wake a G, not signal its carrier. */
  public static long blockedThread() {
    return Strand.current() != null ? Sockets.PARKED_THREAD : Sockets.NATIVE_THREADS.current();
  }

  /** Instead of {@code isInterrupted} after a wait: only a virtual thread's ends socket I/O. */
  public static boolean interruptEndsIo(Thread current) {
    return Threads.isVirtual(current) && current.isInterrupted();
  }

  /**
   * Instead of {@code Poller.poll}. Inlined, it would be compiled again into every caller of a
   * read.
   */
  @DontInline
  @Hidden
  public static void poll(int fd, int event, long nanos, BooleanSupplier isOpen, Object owner)
      throws IOException {
    Strand strand = Strand.current();
    if (strand == null || !await(strand, fd, owner, event == Sockets.POLL_OUT, nanos, isOpen)) {
      jdkPollersUsed = true;
      Sockets.JDK_POLLERS.poll(fd, event, nanos, isOpen);
    }
  }

  /** Instead of {@code Poller.pollSelector}: a selector's own epoll instance is the descriptor. */
  @DontInline
  @Hidden
  public static void pollSelector(int fd, long nanos, Object owner) throws IOException {
    Strand strand = Strand.current();
    if (strand == null || !await(strand, fd, owner, false, nanos, null)) {
      jdkPollersUsed = true;
      Sockets.pollSelectorInJdk(fd, nanos);
    }
  }

  /** Waits on gmp's own poller, or returns false if the JDK's are to serve. */
  @ForceInline
  @Hidden
  private static boolean await(
      Strand strand,
      int fd,
      Object owner,
      boolean write,
      long nanos,
      @Nullable BooleanSupplier isOpen) {
    Scheduler scheduler = Strand.scheduler();
    PollDescriptor descriptor;
    try {
      if (!usesNetpoll()) {
        return false;
      }
      descriptor = scheduler.netPoll().open(fd, owner);
    } catch (IOException | OutOfMemoryError exhausted) {
      // A platform thread needs neither a descriptor nor memory to wait, so the call must not fail.
      scheduler
          .waits()
          .park(
              strand,
              WaitReason.IO,
              deadline(nanos > 0 ? Math.min(nanos, RETRY_NANOS) : RETRY_NANOS));
      return true;
    }
    // A close that came before the descriptor had a record has left no mark on it.
    if ((isOpen == null || isOpen.getAsBoolean()) && !interruptEndsIo(strand.thread)) {
      scheduler.netPoll().await(strand, descriptor, write, deadline(nanos));
    }
    return true;
  }

  /** Instead of {@code Poller.stopPoll}, for one direction. */
  public static void stopPoll(int fd, int event) {
    if (netpoll == ATTACHED) {
      Strand.scheduler().netPoll().release(fd, event == Sockets.POLL_OUT);
    }
    if (jdkPollersUsed) {
      Sockets.JDK_POLLERS.stopPoll(fd, event);
    }
  }

  /** Instead of {@code Poller.stopPoll}, for both directions. */
  public static void stopPolls(int fd) {
    stopPoll(fd, Sockets.POLL_IN);
    stopPoll(fd, Sockets.POLL_OUT);
  }

  /** A datagram channel has put a new socket behind its descriptor number. */
  public static void socketReplaced(Object channel) {
    if (netpoll == ATTACHED) {
      Strand.scheduler().netPoll().forget(Sockets.datagramDescriptor(channel));
    }
  }

  /** Instead of the JDK poller's {@code park}, which would use up the program's permit. */
  @Hidden
  public static void parkInJdkPoller() {
    parkNanosInJdkPoller(0);
  }

  /** Instead of the JDK poller's {@code parkNanos}. */
  @Hidden
  public static void parkNanosInJdkPoller(long nanos) {
    Strand strand = Strand.current();
    if (strand == null && nanos == 0) {
      LockSupport.park();
    } else if (strand == null) {
      LockSupport.parkNanos(nanos);
    } else if (!interruptEndsIo(strand.thread)) {
      Strand.scheduler().waits().park(strand, WaitReason.IO, deadline(nanos));
    }
  }

  /** Instead of the JDK poller's {@code unpark}. */
  public static void unparkInJdkPoller(@Nullable Thread waiter) {
    Strand strand = waiter == null ? null : Strand.of(waiter);
    if (strand != null) {
      Strand.scheduler().waits().wake(strand);
    } else {
      LockSupport.unpark(waiter);
    }
  }

  private static long deadline(long nanos) {
    return nanos > 0 ? Strand.scheduler().deadlineAfter(nanos) : Scheduler.NEVER;
  }

  /** Whether gmp's own poller has started. */
  static boolean hasNetpoll() {
    return netpoll == ATTACHED;
  }

  private static boolean usesNetpoll() throws IOException {
    if (netpoll == UNTRIED) {
      attach();
    }
    return netpoll == ATTACHED;
  }

  /** If descriptors have run out, a later wait tries again. */
  private static synchronized void attach() throws IOException {
    if (netpoll != UNTRIED) {
      return;
    }
    if (!Engine.installed().options().netpoll()) {
      netpoll = UNAVAILABLE;
      return;
    }
    try {
      Internals.initialize(List.of(Prefetches.class));
      NetPoll netPoll = Strand.scheduler().netPoll();
      netPoll.attach(new EpollPoller());
      netpoll = ATTACHED;
    } catch (LinkageError noEpoll) {
      Log.detail("there is no epoll here, so sockets use the JDK's pollers");
      netpoll = UNAVAILABLE;
    }
  }
}
