package gmp.agent.jdk;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.net.PortUnreachableException;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's native methods for datagrams, which call {@code recv} and {@code send}, and how their
 * failures differ from those of its methods for streams. For Linux.
 */
public final class SocketCalls {
  /** {@code jdk.internal.loader.NativeLibraries}. */
  public interface Libraries {
    long find(Object libraries, String symbol);
  }

  /** The native methods of one of {@code sun.nio.ch}'s dispatchers. */
  public interface Transfers {
    int read0(FileDescriptor fd, long address, int length) throws IOException;

    int write0(FileDescriptor fd, long address, int length) throws IOException;
  }

  /** {@code sun.net.ConnectionResetException}. */
  public interface Resets {
    IOException construct(String message);
  }

  // An exception has no error number, only the C library's words for it. These are glibc's.
  private static final String EPIPE = "Broken pipe";
  private static final String ENOTSOCK = "Socket operation on non-socket";
  private static final String ECONNRESET = "Connection reset by peer";
  private static final String ECONNREFUSED = "Connection refused";

  /** The addresses of the two native methods. */
  public final long receive;

  public final long send;

  private volatile @Nullable Transfers files;

  private final Resets resets =
      Accessor.bind(Resets.class, Internals.type("sun.net.ConnectionResetException"));

  /**
   * The JDK must have loaded its library {@code nio}.
   *
   * @throws UnsupportedJdk if the methods are missing, or their failures cannot be told apart
   */
  public SocketCalls() {
    Object boot =
        Internals.staticValue(Internals.type("jdk.internal.loader.BootLoader"), "NATIVE_LIBS");
    Libraries libraries = Accessor.bind(Libraries.class, boot.getClass());
    receive = libraries.find(boot, "Java_sun_nio_ch_DatagramDispatcher_read0");
    send = libraries.find(boot, "Java_sun_nio_ch_DatagramDispatcher_write0");
    if (receive == 0 || send == 0) {
      throw new UnsupportedJdk("no native methods of sun.nio.ch.DatagramDispatcher");
    }
    if (!knowsErrorWords()) {
      throw new UnsupportedJdk("error messages of another C library or language");
    }
  }

  private static boolean knowsErrorWords() {
    try (FileInputStream noSocket = new FileInputStream("/dev/null")) {
      var unused = bind("DatagramDispatcher").read0(noSocket.getFD(), 0, 0);
      return false;
    } catch (IOException expected) {
      return saysNoSocket(expected);
    }
  }

  private static Transfers bind(String dispatcher) {
    return Accessor.bind(Transfers.class, Internals.type("sun.nio.ch.".concat(dispatcher)));
  }

  /** The calls that take any descriptor. Few programs need them. */
  public Transfers files() {
    Transfers known = files;
    if (known == null) {
      known = bind("UnixFileDispatcherImpl");
      files = known;
    }
    return known;
  }

  /** Whether {@link #receive} or {@link #send} has failed where {@link #files} might not. */
  public static boolean saysNoSocket(IOException failure) {
    return ENOTSOCK.equals(failure.getMessage());
  }

  /** What a stream's read would have thrown, where {@link #receive} has thrown {@code failure}. */
  public IOException asReadFailure(IOException failure) {
    String message = failure.getMessage();
    return ECONNRESET.equals(message) || EPIPE.equals(message)
        ? inPlaceOf(failure, resets.construct("Connection reset"))
        : asWriteFailure(failure);
  }

  /** The same for a write and {@link #send}. */
  public static IOException asWriteFailure(IOException failure) {
    return failure instanceof PortUnreachableException
        ? inPlaceOf(failure, new IOException(ECONNREFUSED))
        : failure;
  }

  private static IOException inPlaceOf(IOException original, IOException replacement) {
    replacement.setStackTrace(original.getStackTrace());
    return replacement;
  }
}
