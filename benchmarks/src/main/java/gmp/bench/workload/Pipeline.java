package gmp.bench.workload;

/** Numbers pass through stages that are joined by buffers. An operation is one hop of one item. */
public final class Pipeline extends Repeated {
  private static final int BUFFER = 64;

  @Override
  Lap lap(int stages, int repeats) throws InterruptedException {
    long start = System.nanoTime();
    Pipe<Integer> source = Pipe.withCapacity(BUFFER);
    Pipe.go(
        () -> {
          for (int i = 0; i < repeats; i++) {
            source.send(i);
          }
        });
    Pipe<Integer> last = source;
    for (int stage = 0; stage < stages; stage++) {
      last = addOne(last, repeats);
    }
    for (int i = 0; i < repeats; i++) {
      check(last.receive() == i + stages, "an item came out of order");
    }
    return new Lap((stages + 1L) * repeats, System.nanoTime() - start);
  }

  private static Pipe<Integer> addOne(Pipe<Integer> in, int items) {
    Pipe<Integer> out = Pipe.withCapacity(BUFFER);
    Pipe.go(
        () -> {
          for (int i = 0; i < items; i++) {
            out.send(in.receive() + 1);
          }
        });
    return out;
  }
}
