package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;

/** What Linux says of the process's threads. */
public final class KernelThreads {
  /** Stands for a thread's id or state where the OS or the JVM does not give it. */
  public static final int UNKNOWN = -1;

  private static final long JAVA_THREAD = Internals.offset(Thread.class, "eetop");

  // Offsets in the JVM's records of a thread.
  private static final long OS_THREAD;
  private static final long ID;

  static {
    VmStructs layout = new VmStructs();
    long inSubclass = layout.offset("JavaThread", "_osthread");
    OS_THREAD = inSubclass != VmStructs.UNKNOWN ? inSubclass : layout.offset("Thread", "_osthread");
    ID = layout.offset("OSThread", "_thread_id");
  }

  /** {@code FileInputStream}. */
  public interface Stream {
    Object construct(FileDescriptor descriptor);

    void open0(Object stream, String name) throws IOException;

    int readBytes(Object stream, byte[] into, int offset, int length) throws IOException;
  }

  /** {@code FileDescriptor}. */
  public interface Descriptor {
    void close0(Object descriptor) throws IOException;
  }

  private KernelThreads() {}

  /** The kernel's id for the calling OS thread, whose own {@code Thread} is given. */
  public static int idOf(Thread caller) {
    return !Os.IS_LINUX || (OS_THREAD | ID) == VmStructs.UNKNOWN
        ? UNKNOWN
        : U.getInt(null, U.getLong(U.getLong(caller, JAVA_THREAD) + OS_THREAD) + ID);
  }

  /** Whether the thread neither runs nor waits for a CPU. Only one thread may call this. */
  public static boolean isAsleep(int id, boolean ifUnknown) {
    try {
      int state = id == UNKNOWN ? UNKNOWN : StatFile.stateOf(id);
      return state == UNKNOWN ? ifUnknown : state == 'S' || state == 'D';
    } catch (IOException | OutOfMemoryError | RuntimeException | LinkageError cannotTell) {
      return ifUnknown;
    }
  }

  /** The public way to open a file takes the cleaner's monitor, for which a G may be in line. */
  private static final class StatFile {
    private static final Stream STREAMS = Accessor.bind(Stream.class, FileInputStream.class);
    private static final Descriptor DESCRIPTORS =
        Accessor.bind(Descriptor.class, FileDescriptor.class);
    private static final FileDescriptor DESCRIPTOR = new FileDescriptor();
    private static final Object STREAM = STREAMS.construct(DESCRIPTOR);

    /** Enough for an id, a name of up to 15 bytes in brackets, and the state. */
    private static final byte[] HEAD = new byte[48];

    /** The letter that follows the thread's name, which may itself contain brackets. */
    static int stateOf(int id) throws IOException {
      STREAMS.open0(STREAM, "/proc/self/task/" + id + "/stat");
      try {
        for (int at = STREAMS.readBytes(STREAM, HEAD, 0, HEAD.length) - 3; at >= 0; at--) {
          if (HEAD[at] == ')') {
            return HEAD[at + 2];
          }
        }
        return UNKNOWN;
      } finally {
        DESCRIPTORS.close0(DESCRIPTOR);
      }
    }
  }
}
