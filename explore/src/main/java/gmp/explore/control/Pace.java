package gmp.explore.control;

import gmp.explore.control.Ending.Kind;

/**
 * Counts a schedule's steps, and acts when threads keep going: it ends turns, moves the clock past
 * threads that spin, and declares a livelock. It looks back at the end of each window of steps.
 */
final class Pace {
  private static final int WINDOW = 128;
  private static final int SHORTEST_TURN = 200;

  /** What a step costs on a slow machine, and what a reading of the clock adds to it. */
  private static final long STEP_NANOS = 50;

  private static final long TICK_NANOS = 10;
  private static final long SMALLEST_LEAP = 200_000;
  private static final long LARGEST_LEAP = 3_600_000_000_000L;

  /** How long threads must only look, and change nothing, to count as spinning. */
  private static final int SPIN_STEPS = 4 * WINDOW;

  private static final int PATIENT_SPIN_STEPS = 1_000_000;

  /** What a jump of the clock counts for against a lingering thread's steps. */
  private static final int JUMP_STEPS = 100;

  long steps;
  boolean hurried;
  boolean endless;

  private final Schedule schedule;
  private final long realDeadline;
  private long turnEnd;
  private long lingerEnd = Long.MAX_VALUE;
  private long nextVerdict = Rules.FEWEST_LIVELOCK_STEPS;

  // In this window.
  private boolean worked;
  private boolean yielded;
  private boolean readClock;

  // Since the clock last reached a deadline.
  private long busySteps;
  private long spinSteps;
  private long leapt;

  // Since the last verdict on a livelock.
  private long workWindows;
  private long yieldWindows;
  private long jumps;

  Pace(Schedule schedule, long realDeadline) {
    this.schedule = schedule;
    this.realDeadline = realDeadline;
  }

  /** Turns differ in length, so that two threads that retry cannot stay in lockstep. */
  void startTurn() {
    turnEnd = steps + SHORTEST_TURN + (Mixer.mix(steps) & 0xff);
  }

  /** Counts a step, and says whether it is another G's turn. */
  boolean count(Op op) {
    switch (op) {
      case WRITE, ELEMENT_READ, COMPUTE -> worked = true;
      case YIELD -> yielded = true;
      case CLOCK -> {
        readClock = true;
        schedule.clock.now += TICK_NANOS;
      }
      default -> {}
    }
    if (++steps % WINDOW == 0) {
      endWindow();
    }
    if (steps >= turnEnd) {
      startTurn();
      return true;
    }
    return op == Op.YIELD;
  }

  void mainEnded() {
    if (schedule.rules.lingerSteps() != Rules.UNLIMITED) {
      lingerEnd = steps + schedule.rules.lingerSteps();
    }
  }

  void jumped() {
    jumps++;
    lingerEnd -= JUMP_STEPS;
    busySteps = 0;
    spinSteps = 0;
    leapt = 0;
  }

  private void endWindow() {
    workWindows += worked ? 1 : 0;
    yieldWindows += yielded ? 1 : 0;
    schedule.sockets.wakeReady();
    moveClock();
    worked = false;
    yielded = false;
    readClock = false;
    if (steps >= lingerEnd) {
      lingerEnd = Long.MAX_VALUE;
      schedule.shutdown.lingered();
    } else if (isLivelock()) {
      endless = true;
      schedule.end(Ending.of(schedule.hasLockCycle() ? Kind.DEADLOCK : Kind.LIVELOCK));
    } else if (steps % (WINDOW * 256) == 0 && System.nanoTime() - realDeadline > 0) {
      schedule.end(Ending.of(Kind.UNFINISHED));
    }
  }

  private void moveClock() {
    Clock clock = schedule.clock;
    boolean spinning = isSpinning();
    if (!clock.hasTimers() && !readClock) {
      return;
    }
    busySteps += WINDOW;
    long patience = schedule.rules.patience();
    if (!spinning && (patience == Rules.PATIENT || busySteps < patience)) {
      clock.advance(patience == Rules.PATIENT ? WINDOW * STEP_NANOS : 0);
      return;
    }
    hurried = true;
    if (readClock) {
      // The thread that watches the clock has a deadline of its own, which must not be far
      // overshot.
      long leap = Math.min(Math.max(SMALLEST_LEAP, leapt / 8), LARGEST_LEAP);
      leapt += leap;
      clock.advance(leap);
    } else {
      clock.jump();
    }
  }

  /** Whether every G that can run has been looking at things for a while, and changing none. */
  private boolean isSpinning() {
    if (worked && !yielded) {
      spinSteps = 0;
      return false;
    }
    if (spinSteps == 0) {
      for (G g : schedule.ready) {
        g.stepsBeforeSpin = g.steps;
      }
    }
    spinSteps += WINDOW;
    boolean plainly = !worked && (yielded || readClock);
    boolean patient = schedule.rules.patience() == Rules.PATIENT;
    if (spinSteps < (patient && !plainly ? PATIENT_SPIN_STEPS : SPIN_STEPS)) {
      return false;
    }
    for (G g : schedule.ready) {
      if (g.steps - g.stepsBeforeSpin < WINDOW / 4) {
        return false;
      }
    }
    return true;
  }

  private boolean isLivelock() {
    long limit = schedule.rules.livelockSteps();
    if (steps < (limit == Rules.BY_SYMPTOMS ? nextVerdict : limit)) {
      return false;
    }
    boolean patient = schedule.rules.patience() == Rules.PATIENT;
    if (patient && schedule.clock.hasTimers() && jumps < 1000) {
      // Time is passing slowly, and the next deadline may end the loop.
      return false;
    }
    if (limit != Rules.BY_SYMPTOMS) {
      return true;
    }
    long windows = Rules.FEWEST_LIVELOCK_STEPS / WINDOW;
    boolean waiting = workWindows < windows / 100 || yieldWindows + jumps > windows / 2;
    nextVerdict = steps + Rules.FEWEST_LIVELOCK_STEPS;
    workWindows = 0;
    yieldWindows = 0;
    jumps = 0;
    return waiting;
  }
}
