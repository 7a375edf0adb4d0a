package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Load;
import gmp.testing.Task;
import java.util.concurrent.CyclicBarrier;
import java.util.function.IntSupplier;

/** A back end that answers only when more requests are in it than the server's pool has threads. */
final class WidenedServer {
  static final int OWN_SIZE = 12;

  private static final int CLIENTS = 4 * OWN_SIZE;
  private static final CyclicBarrier ALL_INSIDE = new CyclicBarrier(CLIENTS);

  private WidenedServer() {}

  static String answer(String path) throws Exception {
    ALL_INSIDE.await();
    return Load.answer(path);
  }

  /** Twice, to show that the pool's counts are still right once it has shrunk. */
  static void growAndShrink(int port, IntSupplier size, IntSupplier maximum) throws Exception {
    for (int round = 0; round < 2; round++) {
      Load.run(port, CLIENTS, 3);
      assertEquals(OWN_SIZE, maximum.getAsInt());
      Task.until(() -> size.getAsInt() <= OWN_SIZE);
    }
  }
}
