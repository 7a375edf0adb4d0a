package gmp.it.programs;

import static java.lang.Thread.State.TIMED_WAITING;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.function.Executable;

/** Ways for a program to end. The argument picks one. */
public final class Endings {
  private Endings() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    Thread main = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> hook(main), "hook"));
    switch (args[0]) {
      case "returns" -> describe(main);
      case "throws" -> throw new IOException("outer", new IllegalStateException("inner"));
      case "throwsToAHandler" -> {
        main.setUncaughtExceptionHandler(
            (thread, e) -> System.out.println(thread.getName() + " " + thread.isAlive() + " " + e));
        throw new IOException("handled");
      }
      case "throwsBeforeAWorkerEnds" -> {
        afterMain(main, () -> System.out.println("worker outlived main"));
        throw new IOException("early");
      }
      case "workerThrows" -> {
        Thread worker = new Thread(Endings::fail, "worker");
        worker.start();
        worker.join();
      }
      case "workersOutliveMain" ->
          afterMain(
              main, () -> afterMain(Thread.currentThread(), () -> System.out.println("last")));
      case "workersStartTheirSuccessors" -> {
        for (int chain = 0; chain < 3; chain++) {
          startChain(2_000);
        }
      }
      case "daemonsRemain" -> {
        startDaemon(() -> DAYS.sleep(1));
        startDaemon(Endings::spinForever);
        startDaemon(() -> Link.listen().accept());
      }
      case "mainExits" -> {
        Task.start(Endings::spinForever);
        System.exit(3);
      }
      case "workerExits" -> Task.start(() -> System.exit(4)).join();
      case "manyExit" -> Task.joinAll(Task.startMany(8, index -> System.exit(5)));
      case "halts" -> Runtime.getRuntime().halt(6);
      case "isInterrupted" -> main.interrupt();
      case "isWatched" -> beWatched(main);
      case "recursesDeeply" -> Task.start(() -> System.out.println(descend(200_000))).join();
      case "callsItself" -> main(new String[] {"returnsQuietly"});
      case "returnsQuietly" -> System.out.println(main.getName());
      case "waitsForASignal" -> {
        System.out.println("ready");
        DAYS.sleep(1);
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void describe(Thread main) {
    System.out.println(main.getName() + " " + main.getThreadGroup().getName());
    System.out.println(main.isDaemon() + " " + main.getPriority() + " " + main.getState());
    System.out.println(main.getContextClassLoader() == ClassLoader.getSystemClassLoader());
    System.out.println(List.of(new Throwable().getStackTrace()));
    System.out.println("threads in main's group: " + Thread.activeCount());
    System.out.println("first default name: " + new Thread(() -> {}).getName());
    long start = System.nanoTime();
    LockSupport.parkNanos(MILLISECONDS.toNanos(40));
    System.out.println("had a permit: " + (System.nanoTime() - start < MILLISECONDS.toNanos(20)));
  }

  private static void beWatched(Thread main) {
    Task.start(
        () -> {
          Task.until(() -> main.getState() == TIMED_WAITING);
          List<StackTraceElement> stack = List.of(main.getStackTrace());
          System.out.println(stack.subList(stack.size() - 2, stack.size()));
          System.out.println(Thread.getAllStackTraces().get(main).length == stack.size());
          main.interrupt();
        });
    try {
      DAYS.sleep(1);
    } catch (InterruptedException e) {
      System.out.println(e + " " + main.isInterrupted());
    }
  }

  private static int descend(int depth) {
    return depth == 0 ? 0 : descend(depth - 1) + 1;
  }

  /** A hook may block, and may start threads and wait for them. */
  private static void hook(Thread main) {
    try {
      Task.start(() -> Thread.sleep(5)).join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    System.out.println(Thread.currentThread().getName() + " ran; main alive: " + main.isAlive());
  }

  private static void afterMain(Thread earlier, Executable then) {
    Task.start(
        () -> {
          earlier.join();
          Thread.sleep(30);
          then.execute();
        });
  }

  /** Starts and ends race with each other and with the end of main. */
  private static void startChain(int length) {
    Task.start(
        () -> {
          if (length > 1) {
            startChain(length - 1);
          } else {
            System.out.println("a chain has ended");
          }
        });
  }

  private static void startDaemon(Executable body) {
    ThreadFactory daemons =
        runnable -> {
          Thread thread = new Thread(runnable);
          thread.setDaemon(true);
          return thread;
        };
    Task.start(daemons, body);
  }

  private static void fail() {
    throw new IllegalStateException("worker's own");
  }

  private static void spinForever() {
    while (true) {}
  }
}
