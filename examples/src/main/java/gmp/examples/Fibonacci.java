package gmp.examples;

/**
 * Two threads each start on a Fibonacci number that would take centuries, and note when they run.
 */
public final class Fibonacci implements Runnable {
  private final Timeline.Row row;

  private Fibonacci(Timeline.Row row) {
    this.row = row;
  }

  public static void main(String[] args) throws InterruptedException {
    Timeline timeline = new Timeline(360);
    Timeline.Row a = timeline.row("A");
    Timeline.Row b = timeline.row("B");
    Thread first = new Thread(new Fibonacci(a));
    Thread second = new Thread(new Fibonacci(b));
    first.start();
    second.start();
    first.join();
    second.join();
    System.out.println(a);
    System.out.println(b);
  }

  @Override
  public void run() {
    try {
      System.out.println(fib(92));
    } catch (TimeUp expected) {
      // The recursion watches the clock itself: without preemption, nobody else could stop it.
    }
  }

  private long fib(int n) {
    if (n == 18 && !row.markRunning()) {
      throw new TimeUp();
    }
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
  }

  private static final class TimeUp extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
