package gmp.agent.continuations;

import static gmp.agent.patch.Edit.atEntry;
import static gmp.agent.patch.Edit.atReturn;
import static gmp.agent.patch.Edit.onFullHeap;
import static gmp.agent.patch.Edit.redirect;
import static gmp.agent.patch.Edit.wrap;

import gmp.agent.hooks.SyscallHooks;
import gmp.agent.jdk.Release;
import gmp.agent.options.Options;
import gmp.agent.patch.Edit;
import gmp.agent.patch.Hooks;
import gmp.agent.patch.Hooks.Hook;
import gmp.agent.patch.PatchTable;
import java.io.File;

/** Where the continuations engine changes the JDK's sockets, channels, pipes and selectors. */
final class IoPatches {
  /** Classes that wait for descriptors, or end such waits. */
  private static final String[] POLLER_USERS = {
    "sun/nio/ch/DatagramChannelImpl",
    "sun/nio/ch/EPollSelectorImpl",
    "sun/nio/ch/KQueueSelectorImpl",
    "sun/nio/ch/NativeDispatcher",
    "sun/nio/ch/NioSocketImpl",
    "sun/nio/ch/SelChImpl",
    "sun/nio/ch/ServerSocketChannelImpl",
    "sun/nio/ch/SinkChannelImpl",
    "sun/nio/ch/SocketChannelImpl",
    "sun/nio/ch/SourceChannelImpl"
  };

  private final PatchTable table;
  private final Hooks sockets = new Hooks(SocketHooks.class);

  private IoPatches(PatchTable table) {
    this.table = table;
  }

  static void addTo(PatchTable table, Options options) {
    IoPatches patches = new IoPatches(table);
    patches.sockets();
    patches.reads();
    patches.writes();
    patches.signals();
  }

  private void sockets() {
    Edit[] edits = {
      redirect("Thread.isVirtual", new Hooks(ThreadHooks.class).named("mayChangeCarrier"))
          .optional(),
      redirect("NativeThread.current", sockets.named("blockedThread")).optional(),
      redirect("Thread.isInterrupted", sockets.named("interruptEndsIo")).in("park").optional(),
      redirect("Poller.poll", sockets.named("poll")).optional(),
      redirect("Poller.pollSelector", sockets.named("pollSelector")).optional(),
      redirect("Poller.stopPoll(II)", sockets.named("stopPoll")).optional(),
      redirect("Poller.stopPoll(I)", sockets.named("stopPolls")).optional()
    };
    for (String user : POLLER_USERS) {
      table.add(user, edits);
    }
    // On a virtual thread's path these make a lambda. Their callers try again after any return.
    Hook pause = new Hooks(Shortages.class).named("pause");
    table.add("sun/nio/ch/SelChImpl", onFullHeap("park(IJ)", pause).optional());
    table.add("sun/nio/ch/DatagramChannelImpl", onFullHeap("park(IJ)", pause).optional());
    table.add(
        "sun/nio/ch/NioSocketImpl",
        onFullHeap("park(Ljava/io/FileDescriptor;IJ)", pause).optional());
    table.add(
        "sun/nio/ch/DatagramChannelImpl",
        atReturn("repairSocket", sockets.named("socketReplaced")));
    if (!Release.POLLS_SELECTORS) {
      Hooks syscalls = new Hooks(SyscallHooks.class);
      Hook enter = syscalls.named("enter");
      Hook exit = syscalls.named("exit");
      table.add("sun/nio/ch/EPollSelectorImpl", wrap("EPoll.wait", enter, exit));
      table.add("sun/nio/ch/KQueueSelectorImpl", wrap("KQueue.poll", enter, exit));
    }
    table.add(
        "sun/nio/ch/Poller",
        redirect("LockSupport.park()", sockets.named("parkInJdkPoller")),
        redirect("LockSupport.parkNanos(J)", sockets.named("parkNanosInJdkPoller")),
        redirect("LockSupport.unpark", sockets.named("unparkInJdkPoller")));
  }

  private void reads() {
    Hooks reads = new Hooks(ReadHooks.class);
    table.add(
        "sun/nio/ch/NioSocketImpl",
        atReturn("<init>", reads.named("prepare")),
        redirect("NioSocketImpl.tryRead", reads.named("read")).in("implRead"),
        redirect("NioSocketImpl.timedRead", reads.named("timedRead")).in("implRead"),
        atReturn("tryRead", reads.named("tried")),
        atReturn("available", reads.named("available")));
  }

  private void writes() {
    Hooks writes = new Hooks(WriteHooks.class);
    Edit one =
        redirect(
            "IOUtil.write(Ljava/io/FileDescriptor;Ljava/nio/ByteBuffer;JL", writes.named("write"));
    Edit all =
        redirect(
            "IOUtil.write(Ljava/io/FileDescriptor;[Ljava/nio/ByteBuffer;IIL",
            writes.named("writeAll"));
    table.add("sun/nio/ch/SocketChannelImpl", one, all);
    if (File.separatorChar == '/') { // On Windows a pipe is a pair of socket channels.
      table.add("sun/nio/ch/SinkChannelImpl", one, all);
    }
    table.add(
        "sun/nio/ch/FileChannelImpl", atReturn("transferTo(JJL", writes.named("finishTransfer")));
  }

  private void signals() {
    Hooks signals = new Hooks(SignalHooks.class);
    table.add(
        "sun/nio/ch/NativeThreadSet",
        atEntry("add", signals.named("adding")),
        atReturn("add", signals.named("added")),
        atReturn("remove", signals.named("removed")));
  }
}
