package gmp.runtime;

/** Why a G is waiting. */
public enum WaitReason {
  /** {@code LockSupport.park}: the only wait that a permit ends. */
  PARK("park"),
  SLEEP("sleep"),
  IO("IO wait"),
  /** The JVM took the G off its M at a monitor, and only the JVM's word brings it back. */
  MONITOR("monitor"),
  CHAN_SEND("chan send"),
  CHAN_RECEIVE("chan receive"),
  SELECT("select"),
  SELECT_NO_CASES("select (no cases)"),
  MUTEX("sync.Mutex.Lock"),
  WAIT_GROUP("sync.WaitGroup.Wait"),
  /** {@code Thread.join}, on JDKs where waiting on the monitor would keep an M. */
  JOIN("join");

  private static final WaitReason[] ALL = values();

  private final String label;

  WaitReason(String label) {
    this.label = label;
  }

  /** The text in a dump; Go's, where Go has the same wait. */
  public String label() {
    return label;
  }

  /** The status word of a G that waits for this reason. */
  int status() {
    return GState.WAITING | ordinal() << GState.BITS;
  }

  static WaitReason ofStatus(int status) {
    return ALL[status >>> GState.BITS];
  }
}
