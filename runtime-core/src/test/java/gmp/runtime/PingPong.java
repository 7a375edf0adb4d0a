package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Two Gs that wake each other in turn, and so form a runnext chain. */
final class PingPong {
  final AtomicInteger turns = new AtomicInteger();
  private final TestFiber[] players = new TestFiber[2];
  private volatile boolean finished;

  PingPong(Rig rig, Consumer<TestFiber> eachTurn, BooleanSupplier over) {
    for (int side = 0; side < 2; side++) {
      int mine = side;
      players[side] =
          rig.fiber(
              g -> {
                while (!finished) {
                  g.parkUntil(() -> finished || turns.get() % 2 == mine);
                  eachTurn.accept(g);
                  finished = over.getAsBoolean();
                  turns.incrementAndGet();
                  rig.scheduler.waits().wake(players[1 - mine]);
                }
              });
    }
    rig.scheduler.spawn(players[0]);
    rig.scheduler.spawn(players[1]);
  }
}
