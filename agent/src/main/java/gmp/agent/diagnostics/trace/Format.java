package gmp.agent.diagnostics.trace;

/** The numbers in docs/trace-format.md. Files outlive gmp's versions: add, and never renumber. */
public final class Format {
  public static final String MAGIC = "gmptrace";

  /** Raised only by a change that an older reader would misread. */
  public static final int VERSION = 1;

  public static final int FILE_HEADER_BYTES = 12;
  public static final int BLOCK_HEADER_BYTES = 16;

  /** Recording stops before the file would pass this size. */
  public static final long SIZE_LIMIT = 256L << 20;

  // Events.
  public static final int BEGIN = 1;
  public static final int FINISH = 2;
  public static final int TICK = 3;
  public static final int LOST = 4;
  public static final int REASON = 5;
  public static final int STACK = 6;
  public static final int GO_CREATE = 7;
  public static final int GO_NAME = 8;
  public static final int GO_START = 9;
  public static final int GO_STOP = 10;
  public static final int GO_BLOCK = 11;
  public static final int GO_UNBLOCK = 12;
  public static final int GO_DESTROY = 13;
  public static final int GO_SYSCALL_BEGIN = 14;
  public static final int GO_SYSCALL_END = 15;
  public static final int GO_SITE = 16;
  public static final int HANDOFF = 17;
  public static final int RETAKE = 18;
  public static final int STEAL = 19;
  public static final int STW_BEGIN = 20;
  public static final int STW_END = 21;
  public static final int GO_START_DETACHED = 22;
  public static final int LOOK = 23;
  public static final int GO_SEEN = 24;
  public static final int GO_WAITING = 25;
  public static final int PLACE = 26;
  public static final int GO_PLACE = 27;
  public static final int GC_PAUSE = 28;
  public static final int GROUP_USE = 29;

  // Why the trace finished.
  public static final int AT_EXIT = 0;
  public static final int AT_LIMIT = 1;
  public static final int ON_REQUEST = 2;

  // Why a G stopped.
  public static final int YIELDED = 0;
  public static final int PREEMPTED = 1;
  public static final int LOST_P = 2;

  // Flags of a block.
  public static final int PINNED = 1;
  public static final int LOCKED = 2;

  // What a site is the site of.
  public static final int SITE_OF_LONG_SLICE = 0;
  public static final int SITE_OF_HANDOFF = 1;
  public static final int SITE_OF_PINNING = 2;
  public static final int SITE_OF_RUNNING = 3;

  // What a G on an M was seen to do.
  public static final int SEEN_RUNNING = 0;
  public static final int SEEN_IN_CALL = 1;
  public static final int SEEN_WAITING_IN_CALL = 2;
  public static final int SEEN_WAITING = 3;

  // The labels of the reasons that mean contention, and of a system call.
  public static final String LOCK = "lock";
  public static final String MONITOR = "monitor";
  public static final String MUTEX = "sync.Mutex.Lock";
  public static final String SYSCALL = "syscall";

  private Format() {}
}
