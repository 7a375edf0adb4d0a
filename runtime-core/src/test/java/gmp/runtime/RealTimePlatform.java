package gmp.runtime;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Threads that run in parallel, as the OS pleases, on the real clock. */
final class RealTimePlatform extends TestPlatform {
  @Override
  public long nanoTime() {
    checkOpen();
    return System.nanoTime();
  }

  @Override
  Gate newGate() {
    Semaphore openings = new Semaphore(0);
    return new Gate() {
      @Override
      public void await(long nanos) {
        checkOpen();
        try {
          if (openings.tryAcquire(nanos, TimeUnit.NANOSECONDS)) {
            openings.drainPermits();
          }
        } catch (InterruptedException closing) {
          throw new Closed();
        }
      }

      @Override
      public void open() {
        openings.release();
      }
    };
  }

  @Override
  void startActor(String name, Runnable body) {
    startThread(name, body);
  }

  @Override
  void pause(long nanos) {
    checkOpen();
    LockSupport.parkNanos(nanos);
  }

  @Override
  void point() {}
}
