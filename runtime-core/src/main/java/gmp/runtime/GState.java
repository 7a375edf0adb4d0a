package gmp.runtime;

/**
 * The states of a G, with Go's numbers. They are ints because a status word also holds the {@link
 * WaitReason}, and because storing a reference costs a GC barrier on every switch.
 */
public final class GState {
  public static final int IDLE = 0;
  public static final int RUNNABLE = 1;
  public static final int RUNNING = 2;
  public static final int SYSCALL = 3;
  public static final int WAITING = 4;
  public static final int DEAD = 6;

  static final int BITS = 3;

  /** One bit for each allowed pair of states. */
  private static final long ALLOWED =
      edge(IDLE, DEAD)
          | edge(DEAD, RUNNABLE)
          | edge(RUNNABLE, RUNNING)
          | edge(RUNNING, RUNNABLE)
          | edge(RUNNING, WAITING)
          | edge(RUNNING, SYSCALL)
          | edge(RUNNING, DEAD)
          | edge(SYSCALL, RUNNING)
          | edge(WAITING, RUNNABLE);

  private GState() {}

  /** Go's word for a state. */
  public static String name(int state) {
    return switch (state) {
      case IDLE -> "idle";
      case RUNNABLE -> "runnable";
      case RUNNING -> "running";
      case SYSCALL -> "syscall";
      case WAITING -> "waiting";
      case DEAD -> "dead";
      default -> "state " + state;
    };
  }

  static int of(int status) {
    return status & ((1 << BITS) - 1);
  }

  static boolean allows(int fromStatus, int toStatus) {
    return (ALLOWED & edge(of(fromStatus), of(toStatus))) != 0;
  }

  private static long edge(int from, int to) {
    return 1L << (from << BITS | to);
  }
}
