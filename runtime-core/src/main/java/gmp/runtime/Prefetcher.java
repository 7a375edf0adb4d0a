package gmp.runtime;

/**
 * Brings the objects of the Gs that a poll is about to wake into the CPU's cache.
 *
 * <p>With thousands of connections, such a G misses the cache some twenty-five times, each miss
 * waiting for the last. Taking a group of Gs one level of references at a time lets the misses
 * overlap. Java has no prefetch instruction, so fields are loaded and added up. Something else may
 * wake the Gs meanwhile, so every load is a race, and nothing depends on its value.
 */
final class Prefetcher {
  /**
   * The most events that a P polls for. With more, the first Gs' system calls would push the last
   * ones' objects out of the cache again, and the sockets that the poll has just touched too.
   */
  static final int GROUP = 32;

  private static final int WORTHWHILE = 4;

  private final NetPoll netPoll;
  private final int[] numbers = new int[GROUP];

  /** Keeps the JIT from dropping the loads. */
  @SuppressWarnings("UnusedVariable")
  private int sum;

  Prefetcher(NetPoll netPoll) {
    this.netPoll = netPoll;
  }

  /** Each level has a loop of its own, short enough that the CPU runs many steps at once. */
  @DontInline
  void fetch(Poller.Batch batch, int events) {
    if (events < WORTHWHILE) {
      return;
    }
    int count = Math.min(events, GROUP);
    int loaded = 0;
    for (int i = 0; i < count; i++) {
      numbers[i] = batch.descriptor(i);
      PollDescriptor descriptor = netPoll.lookUp(numbers[i]);
      loaded += descriptor != null && descriptor.hasReader() ? 1 : 0;
    }
    for (int depth = 0; depth < Fiber.PREFETCH_DEPTHS; depth++) {
      loaded += fetchLevel(count, depth);
    }
    sum = loaded;
  }

  @DontInline
  private int fetchLevel(int count, int depth) {
    int loaded = 0;
    for (int i = 0; i < count; i++) {
      PollDescriptor descriptor = netPoll.lookUp(numbers[i]);
      Fiber reader = descriptor == null ? null : descriptor.peekReader();
      if (descriptor != null && reader != null) {
        loaded += reader.prefetch(depth, descriptor.get());
        G g = depth == 1 ? reader.g : null;
        loaded += g == null ? 0 : g.prefetch();
      }
    }
    return loaded;
  }
}
