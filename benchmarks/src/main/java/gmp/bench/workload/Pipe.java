package gmp.bench.workload;

import gmp.Chan;
import gmp.Gmp;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;

/** Under gmp, a channel between goroutines. Otherwise, a blocking queue between threads. */
interface Pipe<T> {
  boolean UNDER_GMP = hasAgent();

  void send(T value) throws InterruptedException;

  T receive() throws InterruptedException;

  static <T> Pipe<T> withCapacity(int capacity) {
    if (UNDER_GMP) {
      return new OfChan<>(new Chan<>(capacity));
    }
    return new OfQueue<>(
        capacity == 0 ? new SynchronousQueue<>() : new ArrayBlockingQueue<>(capacity));
  }

  static void go(Threads.Body body) {
    if (UNDER_GMP) {
      Gmp.go(Threads.orHalt(body));
    } else {
      Threads.start(body);
    }
  }

  private static boolean hasAgent() {
    try {
      return Gmp.procs() > 0;
    } catch (IllegalStateException noAgent) {
      return false;
    }
  }

  record OfChan<T>(Chan<T> channel) implements Pipe<T> {
    @Override
    public void send(T value) {
      channel.send(value);
    }

    @Override
    public T receive() {
      return Objects.requireNonNull(channel.receive());
    }
  }

  record OfQueue<T>(BlockingQueue<T> queue) implements Pipe<T> {
    @Override
    public void send(T value) throws InterruptedException {
      queue.put(value);
    }

    @Override
    public T receive() throws InterruptedException {
      return queue.take();
    }
  }
}
