package gmp.agent.engine.continuations.io;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.beforeCall;
import static gmp.agent.bytecode.patch.Edit.divert;
import static gmp.agent.bytecode.patch.Edit.expect;
import static gmp.agent.bytecode.patch.Edit.onFullHeap;
import static gmp.agent.bytecode.patch.Edit.redirect;
import static gmp.agent.bytecode.patch.Edit.wrap;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.engine.continuations.Shortages;
import gmp.agent.engine.syscalls.SyscallHooks;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.Release;
import java.util.List;

/** Where the continuations engine changes the JDK's sockets, channels, selectors and processes. */
public final class IoPatches {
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
  private final Hooks paths = new Hooks(KernelWaitHooks.class);

  private IoPatches(PatchTable table) {
    this.table = table;
  }

  /** Adds the rows. */
  public static void addTo(PatchTable table) {
    IoPatches patches = new IoPatches(table);
    patches.sockets();
    patches.selectors();
    patches.kernelWaits();
    patches.reads();
    patches.writes();
    patches.signals();
    if (Os.IS_WINDOWS) {
      patches.windowsProcesses();
    }
  }

  private void sockets() {
    Edit[] edits = {
      redirect("Thread.isVirtual", paths.named("forcesNonBlocking"))
          .in("configureSocketNonBlockingIfVirtualThread")
          .optional(),
      redirect("Thread.isVirtual", paths.named("parks")).optional(),
      // A transfer stays on its OS thread, so the JDK's own answer is right.
      expect("NativeThread.current").in("beforeTransferTo").optional(),
      redirect("NativeThread.current", paths.named("blockedThread")).optional(),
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
    table.add(
        "sun/nio/ch/Poller",
        redirect("LockSupport.park()", sockets.named("parkInJdkPoller")),
        redirect("LockSupport.parkNanos(J)", sockets.named("parkNanosInJdkPoller")),
        redirect("LockSupport.unpark", sockets.named("unparkInJdkPoller")));
  }

  /** A selector that has no path for virtual threads waits in a system call. */
  private void selectors() {
    Hooks syscalls = new Hooks(SyscallHooks.class);
    Hook enter = syscalls.named("enter");
    Hook exit = syscalls.named("exit");
    table.add("sun/nio/ch/PollSelectorImpl", wrap("PollSelectorImpl.poll(", enter, exit));
    table.add("sun/nio/ch/WEPollSelectorImpl", wrap("WEPoll.wait", enter, exit));
    if (!Release.POLLS_SELECTORS) {
      table.add("sun/nio/ch/EPollSelectorImpl", wrap("EPoll.wait", enter, exit));
      table.add("sun/nio/ch/KQueueSelectorImpl", wrap("KQueue.poll", enter, exit));
    } else {
      table.add(
          "sun/nio/ch/EPollSelectorImpl",
          redirect("EPoll.ctl", sockets.named("changeInterest")).in("processUpdateQueue"));
    }
  }

  private void windowsProcesses() {
    Hooks processes = new Hooks(ProcessHooks.class);
    table.add(
        "java/lang/ProcessImpl",
        atEntry("waitFor()", processes.named("awaitExit")),
        divert("waitFor(J", processes.named("missesInterrupts"), processes.named("awaitExitFor")));
  }

  private void kernelWaits() {
    Hook unblocked = paths.named("unblocked");
    for (String channel : List.of("Datagram", "ServerSocket", "Socket")) {
      String name = channel.concat("ChannelImpl");
      table.add("sun/nio/ch/".concat(name), beforeCall(name.concat(".end(Z)"), unblocked));
    }
    table.add("sun/nio/ch/InheritedChannel", atReturn("getChannel", paths.named("noteInherited")));
  }

  private void reads() {
    Hooks reads = new Hooks(ReadHooks.class);
    table.add(
        "sun/nio/ch/NioSocketImpl",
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
    if (!Os.IS_WINDOWS) { // On Windows a pipe is a pair of socket channels.
      table.add("sun/nio/ch/SinkChannelImpl", one, all);
    }
    table.add(
        "sun/nio/ch/SocketChannelImpl",
        redirect("Net.sendOOB", writes.named("sendUrgentToChannel")));
    table.add(
        "sun/nio/ch/NioSocketImpl", redirect("Net.sendOOB", writes.named("sendUrgentToSocket")));
    table.add(
        "sun/nio/ch/FileChannelImpl",
        atEntry("transferTo(JJL", writes.named("beginTransfer")),
        redirect("FileDispatcher.transferTo(", writes.named("transfer")),
        atReturn("transferTo(JJL", writes.named("endTransfer")));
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
