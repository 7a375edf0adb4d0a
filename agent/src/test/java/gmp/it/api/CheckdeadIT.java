package gmp.it.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.net.InetAddress;
import java.net.Socket;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** {@code checkdead=on} ends a program that is dead, and none before it is. */
class CheckdeadIT {
  private static final List<String> WAITS =
      List.of(
          "channels",
          "monitors",
          "timer",
          "timedWait",
          "socket",
          "syscall",
          "signal",
          "child",
          "kept",
          "adrift");

  private final Map<String, Child> children = new LinkedHashMap<>();

  @AfterEach
  void endChildren() {
    children.values().forEach(Child::close);
  }

  /** The programs mostly sleep, so they run side by side. */
  @TestFactory
  Stream<DynamicTest> alarmsOnlyOnceNothingCanWakeAGoroutine() throws Exception {
    for (String wait : WAITS) {
      Fork fork = Fork.withAgent("checkdead=on,procs=1,preempt=off,keep=kept");
      children.put(wait, fork.main(Deadlocks.class, wait).start());
    }
    int port = Integer.parseInt(children.get("socket").awaitLine("port="));
    children.get("signal").awaitLine("handling=");
    children.get("syscall").awaitLine("reading=");
    Thread.sleep(Deadlocks.LONG_WAIT_MILLIS);
    children.get("signal").terminate();
    children.get("syscall").send("");
    new Socket(InetAddress.getLoopbackAddress(), port).close();
    return WAITS.stream().map(wait -> dynamicTest(wait, () -> judge(children.get(wait).await())));
  }

  private static void judge(Outcome outcome) {
    outcome.assertStatus(2);
    assertEquals("the end", outcome.value("reached"));
    String alarm = "gmp: fatal error: all goroutines are asleep - deadlock!\n";
    assertTrue(outcome.err().startsWith(alarm), outcome::toString);
    assertTrue(outcome.err().contains("goroutine 1 [chan receive"), outcome::toString);
    assertTrue(outcome.err().contains("Deadlocks.main"), outcome::toString);
  }
}
