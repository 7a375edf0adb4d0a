package gmp.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.it.programs.BlockingModeChecks;
import gmp.it.programs.CarrierPollerChecks;
import gmp.it.programs.ChannelChecks;
import gmp.it.programs.InheritedService;
import gmp.it.programs.ManySelectorChecks;
import gmp.it.programs.PromptnessChecks;
import gmp.it.programs.ResetChecks;
import gmp.it.programs.Selecting;
import gmp.it.programs.ShortReadChecks;
import gmp.it.programs.SocketChecks;
import gmp.it.programs.TransferChecks;
import gmp.it.programs.WindowsProcessChecks;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocking I/O behaves as on a platform thread, whichever poller serves it. */
@EnabledOnOs(
    value = {OS.LINUX, OS.MAC},
    disabledReason = "runs mkfifo and cat")
class InputOutputIT {
  private static final String[] EVERY_WAY = {
    Runs.NO_AGENT, "procs=4", "procs=1", "procs=2,netpoll=off", "engine=threads,procs=1"
  };

  private static final String[] BOTH_POLLERS = {Runs.NO_AGENT, "procs=1", "procs=2,netpoll=off"};

  @TestFactory
  Stream<DynamicNode> sockets() {
    return Runs.each(SocketChecks.class, EVERY_WAY);
  }

  /** An M frees what the JDK keeps for a carrier and yet lives on, so it must not get a poller. */
  @TestFactory
  Stream<DynamicNode> aPollerForEachCarrier() {
    Runs.assumeJdk(27);
    return Runs.each(
        fork ->
            fork.jvm("-Djdk.pollerMode=3", "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED")
                .checks(CarrierPollerChecks.class),
        "procs=1,netpoll=off");
  }

  @TestFactory
  Stream<DynamicNode> shortReads() {
    return Runs.each(ShortReadChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> resets() {
    return Runs.each(ResetChecks.class, BOTH_POLLERS);
  }

  @TestFactory
  @EnabledOnOs(value = OS.LINUX, disabledReason = "expects Linux's answers")
  Stream<DynamicNode> blockingMode() {
    return Runs.each(fork -> fork.jvm("-esa").checks(BlockingModeChecks.class), BOTH_POLLERS);
  }

  @TestFactory
  @EnabledOnOs(value = OS.LINUX, disabledReason = "expects Linux's answers")
  Stream<DynamicNode> transfers() {
    return Runs.each(fork -> fork.jvm("-esa").checks(TransferChecks.class), BOTH_POLLERS);
  }

  @TestFactory
  @EnabledOnOs(value = OS.LINUX, disabledReason = "other systems keep the JDK's order")
  Stream<DynamicNode> promptness() {
    Runs.assumeContinuations();
    return Runs.each(PromptnessChecks.class, "procs=1");
  }

  @TestFactory
  Stream<DynamicNode> manySelectors() {
    return Runs.each(ManySelectorChecks.class, Runs.NO_AGENT, "procs=2");
  }

  @TestFactory
  Stream<DynamicNode> windowsWaitForAProcess() {
    Runs.assumeContinuations();
    return Runs.each(WindowsProcessChecks.class, "procs=1");
  }

  /** That selector blocks its OS thread as the one on Windows does, and has the same hook. */
  @Test
  void aSelectorThatCannotParkWaitsInASystemCall() {
    Runs.assumeContinuations();
    int rounds = 10_000;
    Outcome outcome =
        Fork.withAgent("procs=1")
            .jvm("-Djava.nio.channels.spi.SelectorProvider=sun.nio.ch.PollSelectorProvider")
            .main(Selecting.class, String.valueOf(rounds))
            .run();
    assertTrue(outcome.assertSuccess().stats().get("syscalls") >= rounds, outcome::toString);
  }

  /** Only a shell can give a child a socket for its standard streams. */
  @ParameterizedTest
  @ValueSource(strings = {Runs.NO_AGENT, "procs=1", "procs=2,netpoll=off"})
  @EnabledOnOs(value = OS.LINUX, disabledReason = "reads /proc")
  void anInheritedChannelLeavesTheStandardStreamsBlocking(String options) throws IOException {
    int size = 16 << 20;
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket server = new ServerSocket(0, 1, loopback)) {
      server.setSoTimeout(60_000);
      String socket = "/dev/tcp/" + loopback.getHostAddress() + "/" + server.getLocalPort();
      Fork service =
          Fork.program(Path.of("bash"))
              .jvm("-c", "exec \"$0\" \"$@\" <>" + socket + " >&0")
              .jvm(Jdk.forTests().tool("java").toString(), "-esa");
      if (!options.equals(Runs.NO_AGENT)) {
        service.agent(options);
      }
      try (Child child = service.main(InheritedService.class, String.valueOf(size)).start();
          Socket client = server.accept()) {
        client.setSoTimeout(60_000);
        assertEquals(0, client.getInputStream().read());
        client.getOutputStream().write(1);
        long received = client.getInputStream().transferTo(OutputStream.nullOutputStream());
        child.await().assertSuccess();
        assertEquals(size, received);
      }
    }
  }

  @TestFactory
  Stream<DynamicNode> channels() {
    return Runs.each(ChannelChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> theJdksOwnAssertionsHold() {
    return Runs.each(fork -> fork.jvm("-esa").checks(ChannelChecks.class), "procs=1");
  }
}
