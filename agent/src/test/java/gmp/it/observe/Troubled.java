package gmp.it.observe;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** A program with one of each trouble that the diagnostics should name. It wants one or two Ps. */
public final class Troubled {
  static final String HOSTILE_NAME = "</script><b>x";
  static final long NAP_MILLIS = 200;
  static final long PINNED_MILLIS = 150;
  static final int RALLIES = 200;

  private static volatile boolean done;
  private static volatile long sink;

  private Troubled() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    List<Task> hogs = Stream.of(1, 2, 3).map(n -> start("hog-" + n, Troubled::hog)).toList();
    Task.joinAll(victims());
    done = true;
    Task.joinAll(hogs);
  }

  private static List<Task> victims() {
    BlockingQueue<Integer> table = new ArrayBlockingQueue<>(1);
    return List.of(
        start(HOSTILE_NAME, Troubled::nap),
        start("initializer", SlowToInitialize::use),
        start("caller", Troubled::awaitChild),
        start(
            "ping",
            () -> {
              for (int i = 0; i < RALLIES; i++) {
                table.put(i);
              }
            }),
        start(
            "pong",
            () -> {
              for (int i = 0; i < RALLIES; i++) {
                sink = table.take();
              }
            }));
  }

  private static Task start(String name, Executable body) {
    return Task.start(
        task -> new Thread(task, name),
        () -> {
          Probe.assertGoroutine();
          body.execute();
        });
  }

  private static void hog() {
    while (!done) {
      sink = System.nanoTime();
    }
  }

  /** Prints its own view of its life, for a test to hold the trace against. */
  private static void nap() throws InterruptedException {
    long began = System.nanoTime();
    Thread.sleep(NAP_MILLIS);
    long slept = System.nanoTime() - began;
    System.out.print("napper=" + Probe.goroutineId() + "\nslept=" + slept + "\n");
  }

  static void awaitChild() throws IOException {
    // The child begins its wait only once this thread is about to read.
    Process child = new ProcessBuilder("sh", "-c", "read go; sleep 0.3").start();
    child.getOutputStream().close();
    child.getInputStream().read();
  }

  static final class SlowToInitialize {
    static {
      try {
        Thread.sleep(PINNED_MILLIS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    private SlowToInitialize() {}

    static void use() {}
  }
}
