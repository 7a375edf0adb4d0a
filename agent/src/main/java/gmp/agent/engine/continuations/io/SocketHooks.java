package gmp.agent.engine.continuations.io;

import gmp.agent.engine.Installed;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.jdk.BlockedThreads;
import gmp.agent.jdk.ChannelIo;
import gmp.agent.jdk.Epoll;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.Sockets;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.annotation.DontInline;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.PollDescriptor;
import gmp.runtime.Scheduler;
import gmp.runtime.WaitReason;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hooks where sockets, channels, pipes and selectors wait. A converted thread takes the JDK's path
 * for virtual threads, which retries a non-blocking call, but keeps a platform thread's answer to
 * an interrupt.
 */
public final class SocketHooks {
  /** How soon an operation is tried again while its descriptor cannot be watched. */
  private static final long RETRY_NANOS = 5_000_000;

  /** gmp's own poller, once it has started. Written under this class's lock. */
  private static volatile @Nullable EpollPoller netpoll;

  /** Whether anything may be waiting in the JDK's pollers, which start at their first use. */
  private static volatile boolean jdkPollersUsed;

  private SocketHooks() {}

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
    ContinuationFiber fiber = ContinuationFiber.current();
    boolean write = event == Sockets.Events.OUT;
    // A connect on loopback is over already. Were the G to park, the peer might reset it first.
    if (write && !isWatched(fd, owner) && Sockets.isWritable(fd)) {
      return;
    }
    if (fiber == null || !await(fiber, fd, owner, write, nanos, isOpen)) {
      jdkPollersUsed = true;
      Sockets.JDK_POLLERS.poll(fd, event, nanos, isOpen);
    }
  }

  /** Instead of {@code Poller.pollSelector}: a selector's own epoll instance is the descriptor. */
  @DontInline
  @Hidden
  public static void pollSelector(int fd, long nanos, Object owner) throws IOException {
    ContinuationFiber fiber = ContinuationFiber.current();
    if (fiber == null || !await(fiber, fd, owner, false, nanos, null)) {
      jdkPollersUsed = true;
      Sockets.pollSelectorInJdk(fd, nanos);
    }
  }

  /** Waits on gmp's own poller, or returns false if the JDK's are to serve. */
  @ForceInline
  @Hidden
  private static boolean await(
      ContinuationFiber fiber,
      int fd,
      Object owner,
      boolean write,
      long nanos,
      @Nullable BooleanSupplier isOpen) {
    Scheduler scheduler = Installed.scheduler();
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
              fiber,
              WaitReason.IO,
              deadline(nanos > 0 ? Math.min(nanos, RETRY_NANOS) : RETRY_NANOS));
      return true;
    }
    // A close that came before the descriptor had a record has left no mark on it.
    if ((isOpen == null || isOpen.getAsBoolean()) && !interruptEndsIo(fiber.thread)) {
      scheduler.netPoll().await(fiber, descriptor, write, deadline(nanos));
    }
    return true;
  }

  /** Instead of {@code Poller.stopPoll}, for one direction. */
  public static void stopPoll(int fd, int event) {
    if (hasNetpoll()) {
      Installed.scheduler().netPoll().release(fd, event == Sockets.Events.OUT);
    }
    if (jdkPollersUsed) {
      BlockedThreads.stopPoll(fd, event);
    }
  }

  /**
   * Instead of {@code Poller.stopPoll} for both directions, which is part of closing. The JDK would
   * leave the socket open, and its port taken, until the waiting G has had a P.
   */
  public static void stopPolls(int fd) throws IOException {
    try {
      Sockets.preClose(ChannelIo.WRITES.newFD(fd));
    } catch (OutOfMemoryError full) {
      // The G closes it.
    } finally {
      stopPoll(fd, Sockets.Events.IN);
      stopPoll(fd, Sockets.Events.OUT);
    }
  }

  /** As {@link #stopPolls}, at the start of a {@code preClose} that goes on to {@link #endWait}. */
  public static void closing(
      Object dispatcher, FileDescriptor fd, @Nullable Thread reader, @Nullable Thread writer) {
    // For a thread that waits in the kernel, the JDK does this itself.
    if (!isInKernel(reader) && !isInKernel(writer) && (reader != null || writer != null)) {
      try {
        Sockets.preClose(fd);
      } catch (IOException refused) {
        // The G closes it.
      }
    }
  }

  private static boolean isInKernel(@Nullable Thread noted) {
    return noted != null && !Threads.isVirtual(noted);
  }

  /** Instead of {@code isVirtual}, where the JDK gives each carrier a poller. Ms have none. */
  public static boolean usesCarriersPoller(Thread current) {
    return Threads.isVirtual(current) && ContinuationFiber.current() == null;
  }

  /** Instead of a selector's {@code EPoll.ctl}, whose failure the JDK would not notice. */
  public static int changeInterest(int selector, int operation, int fd, int events) {
    int error = Epoll.EPOLL.ctl(selector, operation, fd, events);
    EpollPoller poller = netpoll;
    if (poller == null || !poller.unwatchAfter(error, selector)) {
      return error;
    }
    Installed.scheduler().netPoll().forget(selector);
    return Epoll.EPOLL.ctl(selector, operation, fd, events);
  }

  /** The selector is about to wait in the kernel, so its events need not wake the poller. */
  static void unwatchSelector(Object selector) {
    EpollPoller poller = netpoll;
    if (poller != null && isWatched(Epoll.descriptorOf(selector), selector)) {
      poller.unwatch(Epoll.descriptorOf(selector));
      Installed.scheduler().netPoll().forget(Epoll.descriptorOf(selector));
    }
  }

  /** A datagram channel has put a new socket behind its descriptor number. */
  public static void socketReplaced(Object channel) {
    if (hasNetpoll()) {
      Installed.scheduler().netPoll().forget(ChannelIo.CHANNELS.getFDVal(channel));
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
    ContinuationFiber fiber = ContinuationFiber.current();
    if (fiber == null && nanos == 0) {
      LockSupport.park();
    } else if (fiber == null) {
      LockSupport.parkNanos(nanos);
    } else if (!interruptEndsIo(fiber.thread)) {
      Installed.scheduler().waits().park(fiber, WaitReason.IO, deadline(nanos));
    }
  }

  /** Instead of an {@code unpark} that ends a wait in either poller, or else the next wait. */
  public static void endWait(@Nullable Thread waiter) {
    ContinuationFiber fiber = waiter == null ? null : ContinuationFiber.of(waiter);
    if (fiber != null) {
      Installed.scheduler().waits().wake(fiber);
    } else {
      LockSupport.unpark(waiter);
    }
  }

  private static long deadline(long nanos) {
    return nanos > 0 ? Installed.scheduler().deadlineAfter(nanos) : Scheduler.NEVER;
  }

  /** Whether gmp's own poller has started. */
  static boolean hasNetpoll() {
    return netpoll != null;
  }

  private static boolean isWatched(int fd, Object owner) {
    return hasNetpoll() && Installed.scheduler().netPoll().find(fd, owner) != null;
  }

  private static boolean usesNetpoll() throws IOException {
    if (netpoll == null && Os.IS_LINUX && Installed.engine().options().netpoll()) {
      attach();
    }
    return hasNetpoll();
  }

  /** If descriptors have run out, a later wait tries again. */
  private static synchronized void attach() throws IOException {
    if (netpoll == null) {
      EpollPoller poller = new EpollPoller();
      Installed.scheduler().netPoll().attach(poller);
      netpoll = poller;
    }
  }
}
