package gmp.bench.workload;

import java.util.List;
import java.util.concurrent.SynchronousQueue;
import java.util.stream.Stream;

/**
 * Pairs of threads pass a number to and fro through {@code SynchronousQueue}s, which spin before
 * they park. An operation is one message.
 */
public final class Rendezvous extends Repeated {
  @Override
  Lap lap(int threads, int repeats) throws InterruptedException {
    List<SynchronousQueue<Integer>> inboxes =
        Stream.generate(SynchronousQueue<Integer>::new).limit(threads).toList();
    long nanos =
        Team.time(
            threads,
            index -> {
              SynchronousQueue<Integer> mine = inboxes.get(index);
              SynchronousQueue<Integer> partners = inboxes.get(index ^ 1);
              for (int i = 0; i < repeats; i++) {
                if (index % 2 == 0) {
                  partners.put(i);
                  check(mine.take() == i + 1, "a wrong answer");
                } else {
                  partners.put(mine.take() + 1);
                }
              }
            });
    return new Lap((long) threads * repeats, nanos);
  }
}
