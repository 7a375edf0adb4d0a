package gmp.bench.workload;

import java.util.concurrent.locks.LockSupport;

/** Passes a baton round a ring a fixed number of times, to make a trace of a known size. */
public final class Relay {
  private static final int RUNNERS = 100;

  private static volatile int hop = -1;

  private Relay() {}

  /** Takes the number of hops. Each is three events: a wake-up, a start and a block. */
  public static void main(String[] args) throws InterruptedException {
    int hops = Integer.parseInt(args[0]);
    Thread[] runners = new Thread[RUNNERS];
    for (int i = 0; i < RUNNERS; i++) {
      int place = i;
      runners[i] = new Thread(() -> run(runners, place, hops), "runner-" + i);
      runners[i].start();
    }
    hop = 0;
    LockSupport.unpark(runners[0]);
    for (Thread runner : runners) {
      runner.join();
    }
  }

  private static void run(Thread[] runners, int place, int hops) {
    for (int turn = place; turn < hops; turn += RUNNERS) {
      while (hop != turn) {
        LockSupport.park();
      }
      hop = turn + 1;
      LockSupport.unpark(runners[(place + 1) % RUNNERS]);
    }
  }
}
