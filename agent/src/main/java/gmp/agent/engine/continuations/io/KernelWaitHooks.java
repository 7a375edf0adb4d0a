package gmp.agent.engine.continuations.io;

import gmp.agent.engine.Installed;
import gmp.agent.engine.continuations.ContinuationFiber;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.BlockedThreads;
import gmp.agent.jdk.Threads;
import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.runtime.M;
import gmp.runtime.SchedulerQueries;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the JDK's two paths for a blocking operation. A converted thread usually takes
 * that of virtual threads, which makes the descriptor non-blocking. Where that would show, it waits
 * in the kernel as a platform thread does, and keeps its M, which closing the channel will signal.
 *
 * <ul>
 *   <li>The inherited channel shares its mode with the standard streams and with other processes.
 *   <li>A non-blocking Unix-domain connect fails on a full backlog, and nothing says when to retry.
 * </ul>
 */
public final class KernelWaitHooks {
  /** The threads whose M a channel has a note of. */
  private static final Set<ContinuationFiber> PINNED = ConcurrentHashMap.newKeySet();

  private static volatile @Nullable Channel inherited;

  private KernelWaitHooks() {}

  /** As {@code InheritedChannel.getChannel} returns. */
  public static @Nullable Channel noteInherited(@Nullable Channel channel) {
    inherited = channel;
    return channel;
  }

  /** Instead of {@code isVirtual} in a socket, channel or selector. */
  public static boolean parks(Thread current, Object owner) {
    return Threads.isVirtual(current)
        || (ContinuationFiber.current() != null
            && !waitsInKernel(owner)
            && !selectsInKernel(owner));
  }

  /** A detached G has an OS thread to wait on, and the poller would only add a wake-up. */
  private static boolean selectsInKernel(Object owner) {
    M m = owner instanceof Selector ? Installed.currentM() : null;
    if (m == null || !SchedulerQueries.isDetached(Installed.scheduler(), m)) {
      return false;
    }
    SocketHooks.unwatchSelector(owner);
    return true;
  }

  /** The same, where a yes makes a channel's descriptor non-blocking for good. */
  public static boolean forcesNonBlocking(Thread current, SelectableChannel channel) {
    return channel.isBlocking() ? parks(current, channel) : Threads.isVirtual(current);
  }

  /** Instead of {@code NativeThread.current}, which names whom closing must wake or signal. */
  @Hidden
  public static long blockedThread(Object owner) {
    ContinuationFiber fiber = ContinuationFiber.current();
    return fiber == null || beginsKernelWait(fiber, owner)
        ? BlockedThreads.callersNumber()
        : BlockedThreads.PARKED;
  }

  /** The same, instead of {@code threadToSignal}. Closing unparks a thread that is virtual. */
  @Hidden
  public static @Nullable Thread threadToSignal(Object owner) {
    ContinuationFiber fiber = ContinuationFiber.current();
    return fiber == null || beginsKernelWait(fiber, owner)
        ? BlockedThreads.callersNote()
        : fiber.virtual;
  }

  @Hidden
  private static boolean beginsKernelWait(ContinuationFiber fiber, Object owner) {
    if (!(fiber instanceof ConvertedThread) || !waitsInKernel(owner)) {
      return false;
    }
    PINNED.add(fiber);
    Continuation.pin();
    SyscallHooks.enter();
    return true;
  }

  /** As a blocking operation ends, once the channel has dropped its note of the thread. */
  @Hidden
  public static void unblocked() {
    ContinuationFiber fiber = ContinuationFiber.current();
    if (fiber != null && PINNED.remove(fiber)) {
      Continuation.unpin();
      SyscallHooks.exit();
    }
  }

  private static boolean waitsInKernel(Object owner) {
    return owner == inherited
        || (owner instanceof SocketChannel channel
            && channel.isConnectionPending()
            && isUnixDomain(channel));
  }

  private static boolean isUnixDomain(SocketChannel channel) {
    try {
      return channel.getRemoteAddress() instanceof UnixDomainSocketAddress;
    } catch (IOException closed) {
      // The operation is about to fail, on either path.
      return false;
    }
  }
}
