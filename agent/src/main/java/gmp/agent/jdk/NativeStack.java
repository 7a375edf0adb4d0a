package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

/** The calling OS thread's stack. */
public final class NativeStack {
  private static final long OS_THREAD = Internals.offset(Thread.class, "eetop");

  /** An offset within an array of two longs, whichever size the JVM's headers have. */
  private static final long ELEMENT = 24;

  // Offsets in the JVM's record of a thread.
  private static final long BASE;
  private static final long LAST_FRAME;
  private static final boolean KNOWN;

  static {
    VmStructs layout = new VmStructs();
    long anchor = layout.offset("JavaThread", "_anchor");
    long pointer = layout.offset("JavaFrameAnchor", "_last_Java_sp");
    BASE = layout.offset("JavaThread", "_stack_base");
    LAST_FRAME = anchor + pointer;
    KNOWN = (BASE | anchor | pointer) != VmStructs.UNKNOWN;
    var unused = bytesInUse(Threads.CALL.currentCarrierThread(), newScratch());
  }

  private NativeStack() {}

  /** Room for one thread's calls of {@link #bytesInUse}. */
  public static long[] newScratch() {
    return new long[2];
  }

  /**
   * The bytes between the stack's base and the caller's frame, or zero if that is not known. It
   * takes constant time, where any walk of the stack would not.
   *
   * @param caller the calling OS thread's own {@code Thread}
   * @param scratch from {@link #newScratch}
   */
  public static long bytesInUse(Thread caller, long[] scratch) {
    if (!KNOWN) {
      return 0;
    }
    long record = U.getLong(caller, OS_THREAD);
    // The JVM notes the stack pointer only during a native call, and no JIT replaces this one.
    U.copySwapMemory(null, record + LAST_FRAME, scratch, ELEMENT, Long.BYTES, Long.BYTES);
    return U.getLong(record + BASE) - Long.reverseBytes(U.getLong(scratch, ELEMENT));
  }
}
