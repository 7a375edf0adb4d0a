package gmp.bench.workload;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/** The {@link Http} server, beside threads that compute for as long as it runs. */
public final class BusyHttp implements Program {
  /** Keeps the busy threads' work from being optimised away. */
  private final AtomicLong sink = new AtomicLong();

  @Override
  public void run(Plan plan) throws IOException {
    for (int i = 0; i < plan.size(); i++) {
      Threads.start(
          () -> {
            while (true) {
              sink.addAndGet(Ticker.compute(sink.get()));
            }
          });
    }
    new Http().run(plan);
  }
}
