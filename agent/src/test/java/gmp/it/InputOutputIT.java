package gmp.it;

import gmp.it.programs.ChannelChecks;
import gmp.it.programs.ResetChecks;
import gmp.it.programs.ShortReadChecks;
import gmp.it.programs.SocketChecks;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Blocking I/O behaves as on a platform thread, whichever poller serves it. */
@EnabledOnOs(
    value = {OS.LINUX, OS.MAC},
    disabledReason = "runs mkfifo and cat")
class InputOutputIT {
  private static final String[] EVERY_WAY = {
    Runs.NO_AGENT, "procs=4", "procs=1", "procs=2,netpoll=off", "engine=threads,procs=1"
  };

  @TestFactory
  Stream<DynamicNode> sockets() {
    return Runs.each(SocketChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> shortReads() {
    return Runs.each(ShortReadChecks.class, EVERY_WAY);
  }

  @TestFactory
  Stream<DynamicNode> resets() {
    return Runs.each(ResetChecks.class, Runs.NO_AGENT, "procs=2", "procs=2,netpoll=off");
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
