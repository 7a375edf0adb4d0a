package gmp.agent.viewer;

import java.io.IOException;

/** Hears what a {@link Replay} finds. Each kind of call comes in the order of time. */
interface Timeline {
  /** The page's script knows these by their order. */
  enum Mark {
    STEAL("steal"),
    PREEMPTION("preemption"),
    RETAKE("P taken from a G that reached no check"),
    HANDOFF("hand-off"),
    PINNED("pinned wait"),
    WORLD_STOPPED("world stopped"),
    WORLD_STARTED("world started");

    final String label;

    Mark(String label) {
      this.label = label;
    }
  }

  // The counters. P n's own queue is LOCAL_QUEUE + n.
  int RUNNABLE = 0;
  int IN_SYSCALLS = 1;
  int GLOBAL_QUEUE = 2;
  int LOCAL_QUEUE = 3;

  /** The G, as it still is, was on its M from {@code g.since} until {@code end}. */
  default void slice(Routine g, long end, String ending) throws IOException {}

  /** Something happened on a P and an M, either of which may be {@link Routine#NONE}. */
  default void mark(long time, Mark mark, int p, int m, String detail) throws IOException {}

  /** A counter has a new value. */
  default void sample(long time, int counter, long value) throws IOException {}

  /** Follows every other call. */
  default void finish(Run run) throws IOException {}
}
