package gmp.agent.continuations;

import gmp.agent.jdk.SocketCalls;
import gmp.agent.jdk.UnsupportedJdk;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Has stream sockets use {@code recv} and {@code send}. The JDK's {@code read} and {@code write}
 * pass through the kernel's file layer, whose objects are seldom in a busy server's cache. The JVM
 * is given other code as it links the two native methods, so their frames keep their names.
 */
public final class SocketCallHooks {
  /** Null until the hooks that translate failures are known to be in place. */
  private static volatile @Nullable SocketCalls calls;

  private SocketCallHooks() {}

  /** As a {@code SocketDispatcher} is made. */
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

  /** Gives what a read is to throw. */
  public static IOException readFailed(IOException failure) {
    SocketCalls known = calls;
    return known == null ? failure : known.asReadFailure(failure);
  }

  /** Gives what a write is to throw. */
  public static IOException writeFailed(IOException failure) {
    SocketCalls known = calls;
    return known == null ? failure : known.asWriteFailure(failure);
  }
}
