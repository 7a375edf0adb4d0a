package gmp.runtime;

import java.util.Comparator;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.Semaphore;

/**
 * A machine with a CPU for every thread, on a fake clock. Only the thread that has the baton really
 * runs, and the seed alone decides where it is held up and for how long, so a run can be replayed.
 * The thread that makes the platform takes part, and begins with the baton.
 */
final class SimulatedPlatform extends TestPlatform {
  private static final int MICROSECOND = 1_000;

  /** One simulated thread, and when it next runs. */
  private static final class Actor {
    final Semaphore baton = new Semaphore(0);
    long dueAt = Long.MAX_VALUE;
    long ticket;
  }

  final Random random;

  /** At one point in this many, the OS takes the CPU away for up to 30 ms. Zero for never. */
  int stallOdds;

  /** A hash of every hand-over of the baton, by which two runs can be compared. */
  long history;

  private final TreeSet<Actor> agenda =
      new TreeSet<>(Comparator.<Actor>comparingLong(a -> a.dueAt).thenComparingLong(a -> a.ticket));
  private final Actor tester = new Actor();
  private Actor running = tester;
  private long now;
  private long tickets;
  private long stalledUntil;
  private Scheduler scheduler;
  private IdlenessAudit audit;
  private boolean auditing;

  SimulatedPlatform(long seed) {
    // Neighbouring seeds would otherwise begin with nearly the same numbers.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  @Override
  void serve(Scheduler scheduler) {
    this.scheduler = scheduler;
    audit = new IdlenessAudit(scheduler, this);
  }

  /** A time below {@code 2^bits} ns, as likely to be of one order of magnitude as of another. */
  long anyTime(int leastBits, int bits) {
    long least = 1L << random.nextInt(leastBits, bits);
    return least + random.nextLong(least);
  }

  @Override
  public long nanoTime() {
    point();
    long time = now;
    point();
    return time;
  }

  @Override
  void point() {
    checkOpen();
    // A thread held up under a real monitor would block the next one for real.
    if (scheduler == null || auditing || Thread.holdsLock(scheduler.dispatcher)) {
      return;
    }
    if (stallOdds > 0 && random.nextInt(stallOdds) == 0) {
      long stall = anyTime(15, 25);
      stalledUntil = Math.max(stalledUntil, now + stall);
      pause(stall);
    } else if (random.nextInt(8) == 0) {
      pause(random.nextInt(32) == 0 ? anyTime(9, 14) : anyTime(5, 9));
    }
  }

  @Override
  public void spin(long nanos) {
    pause(nanos);
  }

  @Override
  void pause(long nanos) {
    schedule(running, now + nanos);
    awaitBaton();
  }

  @Override
  void startActor(String name, Runnable body) {
    Actor actor = new Actor();
    schedule(actor, now + random.nextInt(20 * MICROSECOND, 100 * MICROSECOND));
    startThread(
        name,
        () -> {
          take(actor.baton);
          body.run();
          advance().baton.release();
        });
  }

  @Override
  Gate newGate() {
    return new Gate() {
      private boolean open;
      private Actor waiter;

      @Override
      public void await(long nanos) {
        point();
        // Now and then a wait returns early, as the contract allows.
        if (!open && nanos > 0 && random.nextInt(200) > 0) {
          waiter = running;
          if (nanos < Long.MAX_VALUE / 2) {
            schedule(running, now + nanos + wakeLatency());
          }
          awaitBaton();
          waiter = null;
        }
        open = false;
      }

      @Override
      public void open() {
        if (scheduler != null && Thread.holdsLock(scheduler.dispatcher)) {
          fail(new AssertionError("a thread was woken under the dispatcher's lock"));
        }
        point();
        open = true;
        if (waiter != null) {
          schedule(waiter, Math.min(waiter.dueAt, now + wakeLatency()));
        }
        point();
      }
    };
  }

  @Override
  void failed() {
    tester.baton.release();
  }

  private long wakeLatency() {
    return anyTime(10, 16);
  }

  private void schedule(Actor actor, long time) {
    checkOpen();
    agenda.remove(actor);
    actor.dueAt = time;
    actor.ticket = ++tickets;
    agenda.add(actor);
  }

  private void awaitBaton() {
    Actor self = running;
    Actor next = advance();
    if (next != self) {
      next.baton.release();
      take(self.baton);
    }
    if (failure() != null) {
      throw self == tester ? new AssertionError(failure().getMessage(), failure()) : new Closed();
    }
  }

  /** Moves the clock to the next actor that is due. The tester polls, so there always is one. */
  private Actor advance() {
    running = agenda.pollFirst();
    auditing = true;
    audit.holdsUntil(now, running.dueAt, now <= stalledUntil || !warnings.isEmpty());
    auditing = false;
    now = running.dueAt;
    history = history * 31 + now + running.ticket;
    running.dueAt = Long.MAX_VALUE;
    return running;
  }
}
