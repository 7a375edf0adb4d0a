package gmp.agent.engine.syscalls;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.wrap;
import static gmp.agent.bytecode.patch.Edit.wrapNatives;

import gmp.agent.bytecode.patch.Edit;
import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.jdk.Os;
import gmp.agent.jdk.Release;
import gmp.agent.options.Options;

/**
 * Where the JDK calls into the OS and may block. Every row is optional: a call that a JDK makes
 * from somewhere else only keeps its P until sysmon notices.
 */
public final class SyscallPatches {
  private static final String[] NEVER_BLOCK = {
    "init",
    "initIDs",
    "getHandle",
    "getAppend",
    "getFilePointer",
    "position0",
    "seek0",
    "skip0",
    "available0",
    "length0",
    "isRegularFile0",
    "strerror",
    "allocationGranularity0"
  };

  private final PatchTable table;
  private final Hooks hooks = new Hooks(SyscallHooks.class);
  private final Hook enter = hooks.named("enter");
  private final Hook exit = hooks.named("exit");

  private SyscallPatches(PatchTable table) {
    this.table = table;
  }

  /** Adds the rows that the options call for. */
  public static void addTo(PatchTable table, Options options) {
    if (options.syscalls()) {
      SyscallPatches patches = new SyscallPatches(table);
      patches.files();
      patches.mappings();
      patches.others();
    }
    Hooks natives = new Hooks(NativeMethods.class);
    table.add(
        "jdk/internal/reflect/Reflection", atReturn("filterMethods", natives.named("unwrap")));
    if (options.syscalls() || options.lockNative()) {
      NativeFrames.addTo(table);
      table.add(
          "jdk/internal/foreign/abi/AbstractLinker",
          atReturn("downcallHandle0", natives.named("wrapDowncall")).since(21).optional());
    }
  }

  private void files() {
    boolean unix = !Os.IS_WINDOWS;
    table.add("java/io/FileDescriptor", natives());
    table.add("java/io/FileInputStream", natives());
    table.add("java/io/FileOutputStream", natives());
    table.add("java/io/RandomAccessFile", natives());
    table.add(unix ? "java/io/UnixFileSystem" : "java/io/WinNTFileSystem", natives());
    table.add("sun/nio/ch/FileDispatcherImpl", natives());
    table.add("sun/nio/ch/UnixFileDispatcherImpl", natives().when(unix).since(20));
    table.add("sun/nio/fs/UnixCopyFile", natives().when(unix).until(19));
    table.add("sun/nio/fs/UnixFileSystem", natives().when(unix).since(20));
    table.add(
        unix ? "sun/nio/fs/UnixNativeDispatcher" : "sun/nio/fs/WindowsNativeDispatcher", natives());
    table.add(
        "sun/nio/fs/LinuxWatchService$Poller", call("LinuxWatchService.poll").when(Os.IS_LINUX));
    table.add(
        "sun/nio/fs/UnixDirectoryStream$UnixDirectoryIterator",
        call("UnixNativeDispatcher.readdir").when(unix));
  }

  /**
   * These call into the OS through {@code ScopedMemoryAccess}, inside which no hook may run.
   * Closing a shared arena finds its users by the top few frames of each OS thread, and throws in
   * them.
   */
  private void mappings() {
    Edit[] both = {
      call("ScopedMemoryAccess.force"),
      call("ScopedMemoryAccess.isLoaded"),
      call("ScopedMemoryAccess.load")
    };
    String segment = "jdk/internal/foreign/MappedMemorySegmentImpl";
    table.add("java/nio/MappedByteBuffer", both);
    table.add(segment, both);
    table.add(segment, call("ScopedMemoryAccess.unload"));
  }

  private void others() {
    table.add("java/lang/ProcessBuilder", call("ProcessImpl.start"));
    table.add(
        Release.FEATURE >= 18
            ? "java/net/InetAddress$PlatformResolver"
            : "java/net/InetAddress$PlatformNameService",
        call("InetAddressImpl.lookupAllHostAddr"),
        call("InetAddressImpl.getHostByAddr"));
    table.add("java/net/InetAddress", call("InetAddressImpl.isReachable"));
    table.add("sun/nio/ch/EPollPort$EventHandlerTask", call("EPoll.wait").when(Os.IS_LINUX));
    table.add("sun/nio/ch/KQueuePort$EventHandlerTask", call("KQueue.poll").when(Os.HAS_KQUEUE));
  }

  /** The class's own native methods, apart from {@link #NEVER_BLOCK}. */
  private Edit natives() {
    return wrapNatives(enter, exit, NEVER_BLOCK).optional();
  }

  /** A call that ends in another class's blocking native method. */
  private Edit call(String call) {
    return wrap(call, enter, exit).optional();
  }
}
