package gmp.it.programs;

import gmp.testing.Task;
import java.io.IOException;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Threads that keep their OS threads. The argument names the workload. */
public final class OsBoundWork {
  public static final int ROUNDS = 5_000;
  public static final int NAPPERS = 48;

  private static final int NAPS = 500;
  private static final int DEPTH = 3_000;

  private OsBoundWork() {}

  public static void main(String[] args) throws InterruptedException, IOException {
    switch (args[0]) {
      case "rally" -> rally(0, () -> Natives.twice(1));
      case "deepRally" -> rally(DEPTH, () -> {});
      case "selectors" -> selectors();
      case "naps" -> naps();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  /** Two threads wake each other in turn. */
  private static void rally(int depth, Runnable stroke) throws InterruptedException {
    Semaphore[] turns = {new Semaphore(1), new Semaphore(0)};
    Task.joinAll(
        List.of(
            Task.start(() -> play(depth, turns[0], turns[1], stroke)),
            Task.start(() -> play(0, turns[1], turns[0], stroke))));
  }

  private static void play(int depth, Semaphore mine, Semaphore other, Runnable stroke)
      throws InterruptedException {
    if (depth > 0) {
      play(depth - 1, mine, other, stroke);
      return;
    }
    for (int round = 0; round < ROUNDS; round++) {
      mine.acquire();
      stroke.run();
      other.release();
    }
  }

  /** Two event loops wake each other, and call C from their second round on. */
  private static void selectors() throws InterruptedException, IOException {
    AtomicInteger strokes = new AtomicInteger();
    try (Selector first = Selector.open();
        Selector second = Selector.open()) {
      Task.joinAll(
          List.of(
              Task.start(() -> loop(first, second, strokes, 0)),
              Task.start(() -> loop(second, first, strokes, 1))));
    }
  }

  private static void loop(Selector mine, Selector other, AtomicInteger strokes, int parity)
      throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      while (strokes.get() % 2 != parity) {
        mine.select();
      }
      strokes.addAndGet(round == 0 ? 1 : Natives.twice(1) - 1);
      other.wakeup();
    }
    Thread self = Thread.currentThread();
    Task.start(self::interrupt);
    while (!Thread.interrupted()) {
      mine.select();
    }
  }

  /** Prints how many short sleeps in C were under way at a time. */
  private static void naps() throws InterruptedException {
    AtomicLong company = new AtomicLong();
    List<Task> nappers = new ArrayList<>();
    while (nappers.size() < NAPPERS) {
      nappers.add(
          Task.start(
              () -> {
                for (int nap = 0; nap < NAPS; nap++) {
                  company.addAndGet(Natives.nap(500));
                }
              }));
    }
    Task.joinAll(nappers);
    System.out.println("overlap=" + company.get() / (NAPPERS * NAPS));
  }
}
