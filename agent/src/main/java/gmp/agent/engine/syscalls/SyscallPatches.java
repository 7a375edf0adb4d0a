package gmp.agent.engine.syscalls;

import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.wrap;
import static gmp.agent.bytecode.patch.Edit.wrapNatives;

import gmp.agent.bytecode.patch.Hooks;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.patch.PatchTable;
import gmp.agent.options.Options;

/**
 * Where the JDK calls into the OS and may block. Every row is optional: a call that a JDK makes
 * from somewhere else only keeps its P until sysmon notices.
 */
public final class SyscallPatches {
  /** Classes whose native methods may block, apart from {@link #NEVER_BLOCK}. */
  private static final String[] BLOCKING_NATIVES = {
    "java/io/FileDescriptor",
    "java/io/FileInputStream",
    "java/io/FileOutputStream",
    "java/io/RandomAccessFile",
    "java/io/UnixFileSystem",
    "java/io/WinNTFileSystem",
    "sun/nio/ch/FileDispatcherImpl",
    "sun/nio/ch/UnixFileDispatcherImpl",
    "sun/nio/fs/UnixCopyFile",
    "sun/nio/fs/UnixFileSystem",
    "sun/nio/fs/UnixNativeDispatcher",
    "sun/nio/fs/WindowsNativeDispatcher"
  };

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

  /** Pairs of a class, and a call in it that ends in another class's blocking native method. */
  private static final String[] BLOCKING_CALLS = {
    "java/lang/ProcessBuilder",
    "ProcessImpl.start",
    "java/net/InetAddress$PlatformResolver",
    "InetAddressImpl.lookupAllHostAddr",
    "java/net/InetAddress$PlatformResolver",
    "InetAddressImpl.getHostByAddr",
    "java/net/InetAddress$PlatformNameService",
    "InetAddressImpl.lookupAllHostAddr",
    "java/net/InetAddress$PlatformNameService",
    "InetAddressImpl.getHostByAddr",
    "java/net/InetAddress",
    "InetAddressImpl.isReachable",
    "sun/nio/ch/EPollPort$EventHandlerTask",
    "EPoll.wait",
    "sun/nio/ch/KQueuePort$EventHandlerTask",
    "KQueue.poll",
    "sun/nio/fs/LinuxWatchService$Poller",
    "LinuxWatchService.poll",
    "sun/nio/fs/UnixDirectoryStream$UnixDirectoryIterator",
    "UnixNativeDispatcher.readdir"
  };

  /**
   * These call into the OS through {@code ScopedMemoryAccess}, inside which no hook may run.
   * Closing a shared arena finds its users by the top few frames of each OS thread, and throws in
   * them.
   */
  private static final String[] MAPPINGS = {
    "java/nio/MappedByteBuffer", "jdk/internal/foreign/MappedMemorySegmentImpl"
  };

  private static final String[] MAPPING_CALLS = {"force", "isLoaded", "load", "unload"};

  private SyscallPatches() {}

  /** Adds the rows that the options call for. */
  public static void addTo(PatchTable table, Options options) {
    if (options.syscalls()) {
      Hooks hooks = new Hooks(SyscallHooks.class);
      Hook enter = hooks.named("enter");
      Hook exit = hooks.named("exit");
      for (String owner : BLOCKING_NATIVES) {
        table.add(owner, wrapNatives(enter, exit, NEVER_BLOCK).optional());
      }
      for (int row = 0; row < BLOCKING_CALLS.length; row += 2) {
        table.add(BLOCKING_CALLS[row], wrap(BLOCKING_CALLS[row + 1], enter, exit).optional());
      }
      for (String call : MAPPING_CALLS) {
        for (String owner : MAPPINGS) {
          table.add(owner, wrap("ScopedMemoryAccess.".concat(call), enter, exit).optional());
        }
      }
    }
    Hooks natives = new Hooks(NativeMethods.class);
    table.add(
        "jdk/internal/reflect/Reflection", atReturn("filterMethods", natives.named("unwrap")));
    if (options.syscalls() || options.lockNative()) {
      NativeFrames.addTo(table);
      table.add(
          "jdk/internal/foreign/abi/AbstractLinker",
          atReturn("downcallHandle0", natives.named("wrapDowncall")).optional());
    }
  }
}
