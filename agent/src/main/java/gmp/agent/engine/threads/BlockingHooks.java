package gmp.agent.engine.threads;

import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.nio.channels.SelectableChannel;

/** Called round waits that only the JVM or the kernel can end, on any thread. */
public final class BlockingHooks {
  private BlockingHooks() {}

  /** Before a channel reads, accepts or connects. */
  @Hidden
  public static void enterChannel(Object channel) {
    if (channel instanceof SelectableChannel selectable && selectable.isBlocking()) {
      SyscallHooks.enterBlocking();
    }
  }

  /** Before a selector polls. With a time-out of zero it does not wait. */
  @Hidden
  public static void enterSelect(Object selector, Object action, long timeout) {
    if (timeout != 0) {
      SyscallHooks.enterBlocking();
    }
  }

  /** Before a channel writes, which blocks only if its peer is slow. */
  @Hidden
  public static void enterChannelWrite(Object channel) {
    if (channel instanceof SelectableChannel selectable && selectable.isBlocking()) {
      SyscallHooks.enter();
    }
  }
}
