package gmp.exploring.programs;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Threads that end up waiting for ever. */
@SuppressWarnings({"WaitNotInLoop", "LockNotBeforeTry", "ClassInitializationDeadlock"})
public final class Liveness extends Scenario {
  private final Object left = new Object();
  private final Object right = new Object();
  private final Queue<Integer> slot = new ArrayDeque<>();
  private boolean ready;
  private volatile int turn;

  public void monitorOrder() throws Exception {
    together(() -> nest(left, right), () -> nest(fixed ? left : right, fixed ? right : left));
  }

  private void nest(Object outer, Object inner) {
    synchronized (outer) {
      synchronized (inner) {
        ready = true;
      }
    }
  }

  public void philosophers() throws Exception {
    Lock[] forks = {
      new ReentrantLock(), new ReentrantLock(), new ReentrantLock(), new ReentrantLock()
    };
    Body[] diners = new Body[forks.length];
    for (int i = 0; i < diners.length; i++) {
      int next = (i + 1) % forks.length;
      Lock first = forks[fixed ? Math.min(i, next) : i];
      Lock second = forks[fixed ? Math.max(i, next) : next];
      diners[i] =
          () -> {
            first.lock();
            second.lock();
            second.unlock();
            first.unlock();
          };
    }
    together(diners);
  }

  public void lostNotification() throws Exception {
    together(
        () -> {
          if (!ready) {
            synchronized (left) {
              if (!fixed || !ready) {
                left.wait();
              }
            }
          }
        },
        () -> {
          synchronized (left) {
            ready = true;
            left.notifyAll();
          }
        });
  }

  public void lostSignal() throws Exception {
    Lock lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    together(
        () -> {
          lock.lock();
          if (!fixed || !ready) {
            changed.await();
          }
          lock.unlock();
        },
        () -> {
          lock.lock();
          ready = true;
          changed.signal();
          lock.unlock();
        });
  }

  /** Producers and consumers share one wait set, so {@code notify} can wake the wrong kind. */
  public void misdirectedNotification() throws Exception {
    together(
        () -> exchange(true), () -> exchange(true), () -> exchange(false), () -> exchange(false));
  }

  private synchronized void exchange(boolean puts) throws InterruptedException {
    while (slot.isEmpty() != puts) {
      wait();
    }
    if (puts) {
      slot.add(1);
    } else {
      slot.remove();
    }
    if (fixed) {
      notifyAll();
    } else {
      notify();
    }
  }

  public void swallowedInterrupt() throws Exception {
    Semaphore never = new Semaphore(0);
    Thread worker =
        start(
            () -> {
              while (!Thread.currentThread().isInterrupted()) {
                try {
                  never.acquire();
                } catch (InterruptedException e) {
                  if (fixed) {
                    return;
                  }
                }
              }
            });
    worker.interrupt();
    worker.join();
  }

  public void initializerCycle() throws Exception {
    check(!fixed || Hen.EGGS == 1, "no egg");
    together(() -> check(Hen.EGGS > 0, "no egg"), () -> check(Egg.HENS >= 0, "no hen"));
  }

  private static final class Hen {
    static final int EGGS = Math.max(1, Egg.HENS);
  }

  private static final class Egg {
    static final int HENS = Math.min(1, Hen.EGGS);
  }

  /** The spinner waits for a value that a lost update skips. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  public void spinForLostUpdate() throws Exception {
    Body add = () -> guardedIfFixed(() -> turn++);
    together(
        add,
        add,
        () -> {
          while (turn != 2) {
            Thread.onSpinWait();
          }
        });
  }
}
