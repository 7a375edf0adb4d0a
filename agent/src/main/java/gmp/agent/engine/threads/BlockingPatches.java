package gmp.agent.engine.threads;

import static gmp.agent.bytecode.patch.Edit.wrap;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.Release;

/**
 * Where a thread waits for a monitor's notification, a socket or a process. Every row is optional:
 * a call that a JDK makes from somewhere else only keeps its P until sysmon notices.
 */
final class BlockingPatches {
  private static final String ANY_METHOD = "";
  private static final String DO_SELECT = "doSelect(Ljava/util/function/Consumer;J)";

  /** The JDK's busier callers of {@code wait(long)}, for as long as that is a native method. */
  private static final String[] TIMED_WAITERS = {
    "java/io/PipedInputStream",
    "java/io/PipedReader",
    "java/lang/Object",
    "java/lang/Thread",
    "java/lang/ref/ReferenceQueue",
    "java/util/TimerThread"
  };

  private final PatchTable table;
  private final Hooks syscalls = new Hooks(SyscallHooks.class);
  private final Hook enter = syscalls.named("enter");
  private final Hook enterBlocking = syscalls.named("enterBlocking");
  private final Hook exit = syscalls.named("exit");
  private final Hooks hooks = new Hooks(BlockingHooks.class);
  private final Hook enterChannel = hooks.named("enterChannel");
  private final Hook enterChannelWrite = hooks.named("enterChannelWrite");
  private final Hook enterSelect = hooks.named("enterSelect");

  private BlockingPatches(PatchTable table) {
    this.table = table;
  }

  static void addTo(PatchTable table) {
    BlockingPatches patches = new BlockingPatches(table);
    patches.monitors();
    patches.classicSockets();
    patches.channels();
    patches.selectors();
    patches.processes();
  }

  private void processes() {
    add(
        "java/lang/ProcessHandleImpl$1",
        enterBlocking,
        "ProcessHandleImpl.waitForProcessExit0",
        ANY_METHOD);
    if (Os.IS_WINDOWS) {
      String process = "java/lang/ProcessImpl";
      add(process, enterBlocking, "ProcessImpl.waitForInterruptibly", ANY_METHOD);
      add(process, enterBlocking, "ProcessImpl.waitForTimeoutInterruptibly", ANY_METHOD);
    }
  }

  private void monitors() {
    if (Release.WAITS_ARE_NATIVE) {
      for (String waiter : TIMED_WAITERS) {
        add(waiter, enterBlocking, "Object.wait(J)", ANY_METHOD);
      }
    } else {
      add("java/lang/Object", enterBlocking, "Object.wait0", ANY_METHOD);
    }
  }

  private void classicSockets() {
    String socket = "sun/nio/ch/NioSocketImpl";
    add(socket, enterBlocking, "Net.poll(", ANY_METHOD);
    add(socket, enterBlocking, "Net.accept", "accept");
    add(socket, enterBlocking, "Net.connect", "connect");
    add(socket, enterBlocking, "NativeDispatcher.read", "tryRead");
    add(socket, enter, "NativeDispatcher.write", "tryWrite");
  }

  /** These hooks take the channel, so each row names the instance methods that it is for. */
  private void channels() {
    add("sun/nio/ch/SelChImpl", enterBlocking, "Net.poll(", ANY_METHOD);

    String socket = "sun/nio/ch/SocketChannelImpl";
    add(socket, enterChannel, "IOUtil.read", Release.FEATURE >= 22 ? "implRead" : "read");
    add(socket, enterChannel, "NativeDispatcher.read", "tryRead");
    add(socket, enterChannel, "Net.connect", "connect", "blockingConnect");
    add(socket, enterChannel, "UnixDomainSockets.connect", "connect", "blockingConnect");
    add(socket, enterChannelWrite, "IOUtil.write", Release.FEATURE >= 22 ? "implWrite" : "write");
    add(socket, enterChannelWrite, "NativeDispatcher.write", "tryWrite");

    String server = "sun/nio/ch/ServerSocketChannelImpl";
    add(server, enterChannel, "Net.accept", "implAccept");
    add(server, enterChannel, "UnixDomainSockets.accept", "implAccept");

    String datagram = "sun/nio/ch/DatagramChannelImpl";
    table.add(datagram, wrap("Net.poll(", enterBlocking, exit).since(19).optional());
    add(datagram, enterChannel, "IOUtil.read", "read");
    add(datagram, enterChannel, "DatagramChannelImpl.receive0", "receiveIntoNativeBuffer");

    if (!Os.IS_WINDOWS) {
      add("sun/nio/ch/SourceChannelImpl", enterChannel, "IOUtil.read", "read");
      add("sun/nio/ch/SinkChannelImpl", enterChannelWrite, "IOUtil.write", "write");
    }
  }

  private void selectors() {
    if (Os.IS_LINUX) {
      add("sun/nio/ch/EPollSelectorImpl", enterSelect, "EPoll.wait", DO_SELECT);
    } else if (Os.HAS_KQUEUE) {
      add("sun/nio/ch/KQueueSelectorImpl", enterSelect, "KQueue.poll", DO_SELECT);
    }
    if (Os.IS_WINDOWS) {
      add("sun/nio/ch/WEPollSelectorImpl", enterSelect, "WEPoll.wait", DO_SELECT);
    } else {
      add("sun/nio/ch/PollSelectorImpl", enterSelect, "PollSelectorImpl.poll", DO_SELECT);
    }
  }

  private void add(String className, Hook before, String call, String... callers) {
    for (String caller : callers) {
      Edit edit = wrap(call, before, exit).optional();
      table.add(className, caller.equals(ANY_METHOD) ? edit : edit.in(caller));
    }
  }
}
