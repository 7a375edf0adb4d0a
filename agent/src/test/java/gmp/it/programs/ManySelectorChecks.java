package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Check;
import gmp.testing.Task;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;

/** Linux lets only 500 epoll instances that are themselves watched have one descriptor. */
public final class ManySelectorChecks {
  private static final int SELECTORS = 510;

  private ManySelectorChecks() {}

  @Check
  static void everySelectorHearsOfASharedChannel() throws Exception {
    Pipe pipe = Pipe.open();
    pipe.source().configureBlocking(false);
    List<Selector> selectors = new ArrayList<>();
    for (int i = 0; i < SELECTORS; i++) {
      Selector selector = Selector.open();
      selectors.add(selector);
      assertEquals(0, selector.select(1));
      pipe.source().register(selector, SelectionKey.OP_READ);
      assertEquals(0, selector.selectNow());
    }
    List<Task> waiters =
        Task.startMany(SELECTORS, index -> assertEquals(1, selectors.get(index).select()));
    waiters.get(SELECTORS - 1).awaitInside("select");
    pipe.sink().write(ByteBuffer.allocate(1));
    Task.joinAll(waiters);
  }
}
