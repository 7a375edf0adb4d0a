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
import java.util.ArrayList;
import java.util.List;

/** Where the continuations engine changes the JDK's sockets, channels, selectors and processes. */
public final class IoPatches {
  private static final String SOCKET = "sun/nio/ch/NioSocketImpl";
  private static final String SOCKET_CHANNEL = "sun/nio/ch/SocketChannelImpl";
  private static final String SERVER_CHANNEL = "sun/nio/ch/ServerSocketChannelImpl";
  private static final String DATAGRAM_CHANNEL = "sun/nio/ch/DatagramChannelImpl";
  private static final String ANY_CHANNEL = "sun/nio/ch/SelChImpl";

  /** On Windows a pipe is a pair of socket channels. */
  private static final List<String> PIPE_ENDS =
      Os.IS_WINDOWS
          ? List.of()
          : List.of("sun/nio/ch/SinkChannelImpl", "sun/nio/ch/SourceChannelImpl");

  private final PatchTable table;
  private final Hooks sockets = new Hooks(SocketHooks.class);
  private final Hooks paths = new Hooks(KernelWaitHooks.class);

  private IoPatches(PatchTable table) {
    this.table = table;
  }

  /** Adds the rows. */
  public static void addTo(PatchTable table) {
    IoPatches patches = new IoPatches(table);
    patches.waits();
    patches.closes();
    patches.jdkPollers();
    patches.selectors();
    patches.kernelWaits();
    patches.reads();
    patches.writes();
    patches.signals();
    if (Os.IS_WINDOWS) {
      patches.windowsProcesses();
    }
  }

  /** Gives a G the path of virtual threads: a non-blocking descriptor, and a wait for it. */
  private void waits() {
    Hook parks = paths.named("parks");
    Hook poll = sockets.named("poll");
    Hook endsIo = sockets.named("interruptEndsIo");
    // On that path a park makes a lambda. Its callers try again after any return.
    Hook pause = new Hooks(Shortages.class).named("pause");
    for (String waiter : List.of(SOCKET, DATAGRAM_CHANNEL, ANY_CHANNEL)) {
      table.add(
          waiter,
          redirect("Thread.isVirtual", parks).in("park"),
          redirect("Poller.poll", poll),
          redirect("Thread.isInterrupted", endsIo).in("park").when(!waiter.equals(ANY_CHANNEL)),
          onFullHeap(
              waiter.equals(SOCKET) ? "park(Ljava/io/FileDescriptor;IJ)" : "park(IJ)", pause));
    }
    table.add(SOCKET, redirect("Thread.isVirtual", parks).in("configureNonBlockingIfNeeded"));
    for (String channel : List.of(SOCKET_CHANNEL, SERVER_CHANNEL, DATAGRAM_CHANNEL)) {
      table.add(channel, forcesNonBlocking());
    }
    for (String end : PIPE_ENDS) {
      // Pipes got this path in 23, and in a later update of 21.
      table.add(end, forcesNonBlocking().since(23), forcesNonBlocking().until(21).optional());
    }
    table.add(DATAGRAM_CHANNEL, atReturn("repairSocket", sockets.named("socketReplaced")));
  }

  private Edit forcesNonBlocking() {
    return redirect("Thread.isVirtual", paths.named("forcesNonBlocking"))
        .in("configureSocketNonBlockingIfVirtualThread");
  }

  /** Where a socket or channel notes who waits in it, and where closing it ends that wait. */
  private void closes() {
    String note =
        Release.NOTES_BLOCKED_THREADS ? "NativeThread.threadToSignal" : "NativeThread.current";
    Hook blocked = paths.named(Release.NOTES_BLOCKED_THREADS ? "threadToSignal" : "blockedThread");
    // A transfer stays on its OS thread, so the JDK's own answer is right.
    table.add(SOCKET_CHANNEL, expect(note).in("beforeTransferTo").since(22));
    List<String> owners = new ArrayList<>(PIPE_ENDS);
    owners.addAll(List.of(SOCKET, SOCKET_CHANNEL, SERVER_CHANNEL, DATAGRAM_CHANNEL));
    for (String owner : owners) {
      table.add(
          owner,
          redirect(note, blocked),
          redirect("Poller.stopPoll(I)", sockets.named("stopPolls")).until(24));
    }
    Hook endWait = sockets.named("endWait");
    Edit shutDown =
        Release.NOTES_BLOCKED_THREADS
            ? redirect("Poller.stopPoll(Ljava/lang/Thread;)", endWait)
            : redirect("Poller.stopPoll(II)", sockets.named("stopPoll"));
    table.add(SOCKET, shutDown);
    table.add(SOCKET_CHANNEL, shutDown);
    if (Release.NOTES_BLOCKED_THREADS) {
      table.add("sun/nio/ch/NativeDispatcher", atEntry("preClose", sockets.named("closing")));
      table.add("sun/nio/ch/NativeThread", redirect("LockSupport.unpark", endWait));
    } else {
      table.add(
          "sun/nio/ch/NativeDispatcher",
          redirect("Poller.stopPoll(I)", sockets.named("stopPolls")).since(25));
    }
  }

  /** These serve a G with {@code netpoll=off}, and outside Linux. */
  private void jdkPollers() {
    table.add(
        "sun/nio/ch/Poller",
        redirect("LockSupport.park()", sockets.named("parkInJdkPoller")),
        redirect("LockSupport.parkNanos(J)", sockets.named("parkNanosInJdkPoller")),
        redirect("LockSupport.unpark", sockets.named("endWait")));
    table.add(
        "sun/nio/ch/Poller$PollerPerCarrierPollerGroup",
        redirect("Thread.isVirtual", sockets.named("usesCarriersPoller")).in("poll").since(27));
  }

  /** A selector that has no path for virtual threads waits in a system call. */
  private void selectors() {
    Hooks syscalls = new Hooks(SyscallHooks.class);
    Hook enter = syscalls.named("enter");
    Hook exit = syscalls.named("exit");
    table.add(
        "sun/nio/ch/PollSelectorImpl",
        wrap("PollSelectorImpl.poll(", enter, exit).when(!Os.IS_WINDOWS).optional());
    table.add(
        "sun/nio/ch/WEPollSelectorImpl", wrap("WEPoll.wait", enter, exit).when(Os.IS_WINDOWS));
    if (!Os.IS_LINUX && !Os.HAS_KQUEUE) {
      return;
    }
    String selector =
        Os.IS_LINUX ? "sun/nio/ch/EPollSelectorImpl" : "sun/nio/ch/KQueueSelectorImpl";
    if (Release.POLLS_SELECTORS) {
      table.add(
          selector,
          redirect("Thread.isVirtual", paths.named("parks")),
          redirect("Poller.pollSelector", sockets.named("pollSelector")),
          redirect("EPoll.ctl", sockets.named("changeInterest"))
              .in("processUpdateQueue")
              .when(Os.IS_LINUX));
    } else {
      table.add(selector, wrap(Os.IS_LINUX ? "EPoll.wait" : "KQueue.poll", enter, exit));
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
    table.add(
        "sun/nio/ch/InheritedChannel",
        atReturn("getChannel", paths.named("noteInherited")).when(!Os.IS_WINDOWS));
  }

  private void reads() {
    Hooks reads = new Hooks(ReadHooks.class);
    table.add(
        SOCKET,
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
    table.add(SOCKET_CHANNEL, one, all);
    if (!PIPE_ENDS.isEmpty()) {
      table.add("sun/nio/ch/SinkChannelImpl", one, all);
    }
    table.add(SOCKET_CHANNEL, redirect("Net.sendOOB", writes.named("sendUrgentToChannel")));
    table.add(SOCKET, redirect("Net.sendOOB", writes.named("sendUrgentToSocket")));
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
    table.add(
        "sun/nio/ch/NativeThread",
        divert("threadToSignal", signals.named("onConvertedThread"), signals.named("carrier"))
            .when(Release.NOTES_BLOCKED_THREADS && !Os.IS_WINDOWS));
  }
}
