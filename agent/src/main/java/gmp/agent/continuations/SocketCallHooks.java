package gmp.agent.continuations;

import gmp.agent.jdk.SocketCalls;
import gmp.agent.jdk.UnsupportedJdk;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Has a {@code SocketDispatcher} use {@code recv} and {@code send}. Its own {@code read} and {@code
 * write} pass through the kernel's file layer, whose objects are seldom in a busy server's cache.
 * The JVM is given other code as it links the two native methods, so their frames keep their names.
 */
public final class SocketCallHooks {
  /** Null until the hooks that handle failures are known to be in place. */
  private static volatile @Nullable SocketCalls calls;

  /** The dispatchers that have met something other than a socket, as those of pipes do. */
  private static volatile Object[] ofFiles = {};

  private SocketCallHooks() {}

  /** As a dispatcher is made. */
  public static void prepare() {
    try {
      if (calls == null) {
        calls = new SocketCalls();
      }
    } catch (UnsupportedJdk | LinkageError | VirtualMachineError unavailable) {
      // This runs in a class initializer of the JDK's, which must not fail. Its own calls will do.
    }
  }

  /** As the JVM finds the code of a native method. */
  public static long link(long address, Object libraries, String symbol) {
    SocketCalls known = calls;
    if (known == null || address == 0) {
      return address;
    } else if (symbol.equals("Java_sun_nio_ch_SocketDispatcher_read0")) {
      return known.receive;
    }
    return symbol.equals("Java_sun_nio_ch_SocketDispatcher_write0") ? known.send : address;
  }

  /** Whether a dispatcher must use {@link #readFile} and {@link #writeFile}. */
  public static boolean servesFiles(Object dispatcher) {
    for (Object each : ofFiles) {
      if (each == dispatcher) {
        return true;
      }
    }
    return false;
  }

  /** A plain {@code read}. */
  @Hidden
  public static int readFile(Object dispatcher, FileDescriptor fd, long address, int length)
      throws IOException {
    SocketCalls known = Objects.requireNonNull(calls);
    try {
      return known.files().read0(fd, address, length);
    } catch (IOException failure) {
      throw known.asReadFailure(failure);
    }
  }

  /** A plain {@code write}. */
  @Hidden
  public static int writeFile(Object dispatcher, FileDescriptor fd, long address, int length)
      throws IOException {
    return Objects.requireNonNull(calls).files().write0(fd, address, length);
  }

  /** Ends a read that has failed as the JDK's own call would have. */
  @Hidden
  public static int readFailed(
      IOException failure, Object dispatcher, FileDescriptor fd, long address, int length)
      throws IOException {
    if (metFile(failure, dispatcher)) {
      return readFile(dispatcher, fd, address, length);
    }
    SocketCalls known = calls;
    throw known == null ? failure : known.asReadFailure(failure);
  }

  /** The same for a write. */
  @Hidden
  public static int writeFailed(
      IOException failure, Object dispatcher, FileDescriptor fd, long address, int length)
      throws IOException {
    if (metFile(failure, dispatcher)) {
      return writeFile(dispatcher, fd, address, length);
    }
    throw SocketCalls.asWriteFailure(failure);
  }

  /** If a race loses an entry, that dispatcher only fails once more. */
  private static boolean metFile(IOException failure, Object dispatcher) {
    if (calls == null || !SocketCalls.saysNoSocket(failure)) {
      return false;
    }
    if (!servesFiles(dispatcher)) {
      Object[] known = ofFiles;
      Object[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = dispatcher;
      ofFiles = more;
    }
    return true;
  }
}
