package gmp.runtime;

/** What sysmon remembers about one P. Go's sysmontick. */
final class Watch {
  int schedTick = -1;
  long sliceSeen;

  /** The CPU time that the M has used since then. */
  long sliceUsed;

  long syscall = -1;
  long syscallSeen;
  long wantedSince;
  long askedAt;
  int roundsUnanswered;

  /** Whether the request is of a long runner, for a G or a timer that should not wait for it. */
  boolean pressing;

  long cpu;
  long cpuSeen;
  int roundsStalled;
  long lastEarlyRequest;

  /** Gs in a row that have lost this P for not answering. Each halves the next one's time. */
  int impatience;

  // The last reading of the CPU clock of the P's M, which is negative if there is no such clock.
  int clockedM = -1;
  long clockedCpu;
  long clockedAt;

  /** Whether that M had used less than half of the time since the reading before. */
  boolean lagging;

  final GroupWarden.Verdict verdict = new GroupWarden.Verdict();
}
