package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A small program for other tools to watch. It ends only if its threads are preempted in turn. */
public final class Subject {
  private static final int WORKERS = 4;
  private static final AtomicInteger ARRIVED = new AtomicInteger();

  private Subject() {}

  public static void main(String[] args) throws InterruptedException {
    List<Task> workers = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      int index = i;
      // Named from the start, since Flight Recorder keeps the first name that it sees.
      workers.add(
          Task.start(
              body -> new Thread(body, "worker-" + index),
              () -> {
                Thread.sleep(1);
                meet(index);
              }));
    }
    Task.joinAll(workers);
    System.out.println("arrived=" + ARRIVED);
  }

  static void meet(int index) {
    assertEquals("worker-" + index, Thread.currentThread().getName());
    ARRIVED.incrementAndGet();
    while (ARRIVED.get() < WORKERS) {}
  }

  /** Never called, for a coverage tool to notice. */
  static int unused() {
    return ARRIVED.get();
  }
}
