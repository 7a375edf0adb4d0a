package gmp.runtime;

import java.util.Arrays;

/** Every P, and what they have to do between them. Go's allp and its masks. */
final class Processors {
  /** The Ps on the idle list, whose queues are empty. Written under the dispatcher's lock. */
  final PMask idle = new PMask();

  /** The Ps that may have timers. Each bit is written under the lock of that P's heap. */
  final PMask timed = new PMask();

  final GroupQueues groups;

  private final GlobalRunQueue global;
  private final GlobalRunQueue longRunners;

  // Both are replaced only while the world is stopped.
  private volatile P[] all = new P[0];
  StealOrder stealOrder = new StealOrder(1);

  /** The CPUs that the process may use. */
  volatile int cpus;

  Processors(GlobalRunQueue global, GlobalRunQueue longRunners, GroupQueues groups) {
    this.groups = groups;
    this.global = global;
    this.longRunners = longRunners;
  }

  P[] all() {
    return all;
  }

  int count() {
    return all.length;
  }

  /** False if the user has asked for fewer Ps than there are CPUs. */
  boolean coverAllCpus() {
    return count() >= cpus;
  }

  /** The caller sees to the Gs and timers of the Ps that this drops. */
  void resize(int procs) {
    P[] next = Arrays.copyOf(all, procs);
    for (int id = all.length; id < procs; id++) {
      next[id] = new P(id, global, timed);
    }
    stealOrder = new StealOrder(procs);
    all = next;
  }

  /** Whether a G is queued for whichever P comes first. */
  boolean hasSharedWork() {
    return hasOrdinaryWork() || groups.hasWork();
  }

  /** The Gs in the global queue, with the long runners. */
  int sharedLength() {
    return global.size() + longRunners.size();
  }

  /** As {@link #hasSharedWork}, leaving out the groups' queues. */
  boolean hasOrdinaryWork() {
    return !global.isEmpty() || !longRunners.isEmpty();
  }

  boolean anyWork() {
    P[] ps = all;
    boolean found = hasSharedWork();
    for (int id = 0; id < ps.length && !found; id++) {
      found = !idle.has(id) && !ps[id].stealView.isEmpty();
    }
    return found;
  }

  long earliestTimer() {
    P[] ps = all;
    long earliest = Scheduler.NEVER;
    for (int id = 0; id < ps.length; id++) {
      if (timed.has(id)) {
        earliest = Math.min(earliest, ps[id].timers.wakeTime());
      }
    }
    return earliest;
  }
}
