package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** A small program for other tools to watch. It ends only if its threads are preempted in turn. */
public final class Subject {
  private static final int WORKERS = 4;
  private static final AtomicInteger ARRIVED = new AtomicInteger();

  private Subject() {}

  public static void main(String[] args) throws Exception {
    CountDownLatch gate = new CountDownLatch(1);
    List<Task> workers = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      int index = i;
      // Named from the start, since Flight Recorder keeps the first name that it sees.
      workers.add(
          Task.start(
              body -> new Thread(body, "worker-" + index),
              () -> {
                Thread.sleep(1);
                checkName(index);
                gate.await();
                meet(index);
              }));
    }
    // Threads that wait for the same class lose their Ps, and could then all arrive without one.
    for (Task worker : workers) {
      worker.awaitState(Thread.State.WAITING);
    }
    gate.countDown();
    Task.joinAll(workers);
    System.out.println("arrived=" + ARRIVED);
  }

  private static void checkName(int index) {
    assertEquals("worker-" + index, Thread.currentThread().getName());
  }

  static void meet(int index) {
    checkName(index);
    ARRIVED.incrementAndGet();
    while (ARRIVED.get() < WORKERS) {}
  }

  /** Never called, for a coverage tool to notice. */
  static int unused() {
    return ARRIVED.get();
  }
}
