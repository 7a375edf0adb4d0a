package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.List;

/** For the JDK's mode in which each carrier has a poller of its own. */
public final class CarrierPollerChecks {
  private CarrierPollerChecks() {}

  @Check
  static void aVirtualThreadReadsWithoutItsMGettingAPoller() throws Exception {
    Pipe pipe = Pipe.open();
    Task reader =
        Task.start(
            Virtual.threads(),
            () -> {
              Probe.assertGoroutine();
              assertEquals(1, pipe.source().read(ByteBuffer.allocate(1)));
            });
    reader.awaitState(Thread.State.WAITING);
    pipe.sink().write(ByteBuffer.allocate(1));
    reader.join();
    assertEquals(
        List.of(), Class.forName("sun.nio.ch.Poller").getMethod("readPollers").invoke(null));
  }
}
