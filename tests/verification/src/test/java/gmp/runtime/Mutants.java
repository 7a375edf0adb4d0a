package gmp.runtime;

/** The guards whose removal the suites must notice. */
final class Mutants {
  static final Mutant STEAL_WITHOUT_CAS =
      new Mutant(
          "a thief claims slots without a CAS",
          "LocalRunQueue",
          "if (HEAD.compareAndSet(this, first, first + count))",
          "head = first + count; if (true)");
  static final Mutant RUNNEXT_WITHOUT_SWAP =
      new Mutant(
          "runnext is read and cleared in two steps",
          "LocalRunQueue",
          "return next == null ? null : NEXT.getAndSet(this, null);",
          "G g = next; next = null; return g;");
  static final Mutant EMPTY_WITHOUT_RECHECK =
      new Mutant(
          "isEmpty does not read the tail again", "LocalRunQueue", "if (end == tail)", "if (true)");
  static final Mutant SPINNER_WITHOUT_RECHECK =
      new Mutant(
          "a retiring spinner does not look at the queues again",
          "WorkFinder",
          "if (ps.anyWork() &&",
          "if (false &&");
  static final Mutant NO_NEED_SPINNING =
      new Mutant("needSpinning is never set", "Dispatcher", "needSpinning = true;", "");
  static final Mutant PARK_IGNORES_PERMIT =
      new Mutant(
          "a park does not look for an early permit",
          "Switcher",
          "reason == WaitReason.PARK && fiber.permit",
          "false");
  static final Mutant DETACHED_IGNORES_PERMIT =
      new Mutant(
          "a detached G does not look for an early permit",
          "Detachment",
          "reason == WaitReason.PARK && fiber.permit",
          "false");
  static final Mutant WAKE_WITHOUT_RECHECK =
      new Mutant(
          "a waker does not try again after leaving its signal",
          "Fiber",
          "signal = true; claimed = claimG();",
          "signal = true;");
  static final Mutant PARKER_KEEPS_G =
      new Mutant(
          "an M keeps the G whose wait it has ended",
          "Switcher",
          "park(m, g); gone = true;",
          "park(m, g); gone = m.p == null || m.p.queue.pollNext() == null;");
  static final Mutant WAIT_WITHOUT_FENCE =
      new Mutant(
          "the waiting state is published without a store-load barrier",
          "Switcher",
          "VarHandle.fullFence(); boolean early",
          "boolean early");
  static final Mutant LOAN_WITHOUT_SWAP =
      new Mutant(
          "an M ends its loan in two steps",
          "M",
          "if (lending && LOAN.getAndSet(this, 0) == 0)",
          "int lent = loan; loan = 0; if (lent == 0 && lending)");
  static final Mutant OFFER_WITHOUT_RECHECK =
      new Mutant(
          "a waker does not look at its loan again after filling runnext",
          "Wakeups",
          "(m.hasLoan() || !p.stealView.replaceNext(g, null))",
          "true");
  static final Mutant STOP_WITHOUT_RECHECK =
      new Mutant(
          "a timer's heap is not checked again under the lock",
          "TimerHeap",
          "if (timer.heap == heap)",
          "if (heap.size > 0)");
  static final Mutant SLEEPER_NOT_BROKEN =
      new Mutant(
          "a nearer timer does not break the poll", "Polling", "deadline < pollUntil", "false");
  static final Mutant ENLIST_WITHOUT_SWAP =
      new Mutant(
          "a descriptor's waiter enlists in two steps",
          "PollDescriptor",
          "return (write ? WRITER : READER).getAndSet(this, fiber) != this;",
          "boolean waits = reader != this; reader = fiber; return waits;");

  static final Mutant SPAWNS_COUNTED_GLOBALLY =
      new Mutant(
          "spawns share a counter", "Spawner", "telemetry.count(p,", "telemetry.count(null,");
  static final Mutant STEALS_COUNTED_GLOBALLY =
      new Mutant(
          "thieves share a counter", "Thief", "telemetry.count(mine,", "telemetry.count(null,");
  static final Mutant ONE_HISTOGRAM =
      new Mutant("the Ps share a histogram", "Histogram", "buckets.add(held,", "buckets.add(null,");
  static final Mutant ONE_WAITER_COUNT =
      new Mutant("descriptors' waiters share a count", "WaiterCount", "id % stripes.length", "0");
  static final Mutant WAKE_TAKES_LOCK =
      new Mutant(
          "each wake-up takes the dispatcher's lock",
          "Dispatcher",
          "boolean wantsSpinner()",
          "synchronized boolean wantsSpinner()");
  static final Mutant IDS_ONE_BY_ONE =
      new Mutant("ids are taken one by one", "GPool", "ID_BATCH = 16", "ID_BATCH = 1");

  private Mutants() {}
}
