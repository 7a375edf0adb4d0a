package gmp.exploring.programs;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** One step that is assumed to come before another. */
public final class Order extends Scenario {
  private String setting;
  private volatile boolean published;

  public void useBeforeInit() throws Exception {
    setting = fixed ? "on" : null;
    Thread user = start(() -> check(setting.length() == 2, "wrong setting"));
    setting = "on";
    user.join();
  }

  public void flagBeforeData() throws Exception {
    together(
        () -> {
          published = !fixed;
          setting = "on";
          published = true;
        },
        () -> {
          while (!published) {
            Thread.yield();
          }
          check(setting != null, "published too early");
        });
  }

  public void countDownTooEarly() throws Exception {
    CountDownLatch done = new CountDownLatch(fixed ? 2 : 1);
    start(
        () -> {
          done.countDown();
          setting = "on";
          done.countDown();
        });
    done.await();
    check(setting != null, "not done yet");
  }

  public void wrongStageJoined() {
    CompletableFuture<String> source = CompletableFuture.supplyAsync(() -> "on");
    CompletableFuture<Void> stored =
        source.thenAcceptAsync(value -> setting = value, task -> start(task::run));
    (fixed ? stored : source).join();
    check(setting != null, "not stored yet");
  }

  public void submitAgainstShutdown() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2, threads);
    together(
        () -> guardedIfFixed(pool::shutdown),
        () ->
            guardedIfFixed(
                () -> {
                  if (!pool.isShutdown()) {
                    pool.execute(() -> {});
                  }
                }));
    check(pool.awaitTermination(1, TimeUnit.MINUTES), "the pool did not end");
  }

  public void taskDroppedByShutdownNow() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor(threads);
    pool.execute(() -> {});
    Future<?> second = pool.submit(() -> {});
    if (fixed) {
      pool.shutdown();
    } else {
      pool.shutdownNow();
    }
    second.get();
  }

  public void exitBeforeWorkersEnd() throws Exception {
    AtomicInteger done = new AtomicInteger();
    ExecutorService pool = Executors.newCachedThreadPool(threads);
    pool.execute(done::incrementAndGet);
    pool.shutdown();
    if (fixed) {
      pool.awaitTermination(1, TimeUnit.DAYS);
    }
    Runtime.getRuntime().exit(done.get() == 1 ? 0 : 3);
  }
}
