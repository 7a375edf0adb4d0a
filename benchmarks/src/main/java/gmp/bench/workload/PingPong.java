package gmp.bench.workload;

/** Two threads pass a number to and fro, unbuffered. An operation is one message. */
public final class PingPong extends Repeated {
  @Override
  Lap lap(int size, int repeats) throws InterruptedException {
    Pipe<Integer> ping = Pipe.withCapacity(0);
    Pipe<Integer> pong = Pipe.withCapacity(0);
    long start = System.nanoTime();
    Pipe.go(
        () -> {
          for (int i = 0; i < repeats; i++) {
            pong.send(ping.receive() + 1);
          }
        });
    for (int i = 0; i < repeats; i++) {
      ping.send(i);
      check(pong.receive() == i + 1, "a wrong answer");
    }
    return new Lap(2L * repeats, System.nanoTime() - start);
  }
}
