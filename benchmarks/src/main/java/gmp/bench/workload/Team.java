package gmp.bench.workload;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/** Threads that begin their work together, once all of them have started. */
final class Team {
  /** The work of one thread. */
  interface Member {
    void run(int index) throws Exception;
  }

  private final Thread[] threads;
  private volatile boolean released;

  /** Returns when every thread waits for {@link #release}. */
  Team(int size, Member member) throws InterruptedException {
    threads = new Thread[size];
    CountDownLatch ready = new CountDownLatch(size);
    for (int i = 0; i < size; i++) {
      int index = i;
      threads[i] =
          Threads.start(
              () -> {
                ready.countDown();
                while (!released) {
                  LockSupport.park();
                }
                member.run(index);
              });
    }
    ready.await();
  }

  /** Runs a team and returns the nanoseconds that its work took, without starting and ending. */
  static long time(int size, Member member) throws InterruptedException {
    CountDownLatch done = new CountDownLatch(size);
    CountDownLatch leave = new CountDownLatch(1);
    Team team =
        new Team(
            size,
            index -> {
              member.run(index);
              done.countDown();
              leave.await();
            });
    long start = System.nanoTime();
    team.release();
    done.await();
    long nanos = System.nanoTime() - start;
    leave.countDown();
    team.join();
    return nanos;
  }

  /** Not a latch, whose waiters wake each other in a chain: a large team would trickle in. */
  void release() {
    released = true;
    for (Thread thread : threads) {
      LockSupport.unpark(thread);
    }
  }

  void join() throws InterruptedException {
    Threads.joinAll(threads);
  }
}
