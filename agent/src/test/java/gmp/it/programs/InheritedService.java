package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.ClosedByInterruptException;
import java.util.Objects;

/**
 * A service whose standard input and output are one socket. It greets its client, reads a byte, and
 * answers with as many bytes as its argument says, through {@code System.out}.
 */
public final class InheritedService {
  private InheritedService() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    ByteChannel channel = (ByteChannel) Objects.requireNonNull(System.inheritedChannel());
    // The reader must not keep the greeter from running, even with one P.
    Task reader = Task.start(() -> assertEquals(1, channel.read(ByteBuffer.allocate(1))));
    reader.awaitInside("read");
    channel.write(ByteBuffer.allocate(1));
    reader.join();
    System.out.write(new byte[Integer.parseInt(args[0])]);
    assertFalse(System.out.checkError());
    assertFalse(BlockingModeChecks.isNonBlocking("0"));
    Task.start(
            () ->
                assertThrows(
                    ClosedByInterruptException.class, () -> channel.read(ByteBuffer.allocate(1))))
        .awaitInside("read")
        .interruptAndJoin();
  }
}
