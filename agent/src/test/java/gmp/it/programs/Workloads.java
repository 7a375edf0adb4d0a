package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Task;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Small jobs that each move one of the agent's counters. The argument picks one. */
public final class Workloads {
  private Workloads() {}

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "sockets" -> sockets();
      case "children" -> Task.joinAll(Task.startMany(16, index -> readFromASlowChild()));
      case "fanOut" -> fanOut();
      case "overlap" -> overlap();
      case "idle" -> idle();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void sockets() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      for (int i = 0; i < 10; i++) {
        Task reader = Task.start(() -> assertEquals(1, in.read())).awaitInside("read");
        link.far().getOutputStream().write(1);
        reader.join();
      }
    }
  }

  private static void readFromASlowChild() throws IOException {
    assertEquals(-1, new ProcessBuilder("sleep", "0.1").start().getInputStream().read());
  }

  /** With preemption off, the children can run only if another P steals them. */
  private static void fanOut() throws InterruptedException {
    AtomicInteger done = new AtomicInteger();
    List<Task> children = Task.startMany(50, index -> done.incrementAndGet());
    while (done.get() < 50) {}
    Task.joinAll(children);
  }

  /** With preemption off, the most threads ever seen busy at once is the number of Ps. */
  private static void overlap() throws InterruptedException {
    AtomicInteger busy = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    int expected = Integer.getInteger("expected");
    Task.joinAll(
        Task.startMany(
            12,
            index -> {
              Thread.yield(); // Gets back a P that was lost while a class was loading.
              int now = busy.incrementAndGet();
              for (int seen = most.get(); seen < now; seen = most.get()) {
                most.compareAndSet(seen, now);
              }
              long end = System.nanoTime() + 10_000_000;
              while (most.get() < expected || System.nanoTime() < end) {}
              busy.decrementAndGet();
            }));
    System.out.println("most=" + most);
  }

  /** Counts the times that any of the agent's threads wakes while the program only waits. */
  private static void idle() throws Exception {
    CountDownLatch gate = new CountDownLatch(1);
    List<Task> waiters = Task.startMany(50, index -> gate.await());
    agentWakeUps();
    Thread.sleep(300);
    long before = agentWakeUps();
    Thread.sleep(1500);
    System.out.println("wakeUps=" + (agentWakeUps() - before));
    gate.countDown();
    Task.joinAll(waiters);
  }

  private static long agentWakeUps() throws IOException {
    long total = 0;
    for (File task : new File("/proc/self/task").listFiles()) {
      String status;
      try {
        status = Files.readString(task.toPath().resolve("status"));
      } catch (IOException threadEnded) {
        continue;
      }
      if (status.startsWith("Name:\tgmp-")) {
        total +=
            Long.parseLong(status.split("\nvoluntary_ctxt_switches:\t", 2)[1].split("\n", 2)[0]);
      }
    }
    assertTrue(total > 0, "found none of the agent's threads");
    return total;
  }
}
