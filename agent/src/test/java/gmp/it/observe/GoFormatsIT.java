package gmp.it.observe;

import static gmp.it.observe.Commands.find;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;

/** schedtrace, scheddetail and inittrace. */
class GoFormatsIT {
  private static final String SCHED =
      "SCHED \\d+ms: gomaxprocs=2 idleprocs=\\d threads=\\d+ spinningthreads=\\d needspinning=[01]"
          + " idlethreads=\\d+ runqueue=\\d+";
  private static final String LINK = "(\\d+|nil)";

  @Test
  void schedtracePrintsGosLine() {
    Outcome outcome = Fork.withAgent("procs=2,schedtrace=20").main(Starter.class).run();
    assertLinesMatch(outcome, SCHED + " \\[ \\d+ \\d+ ] schedticks=\\[ \\d+ \\d+ ]");
    find(outcome.err(), "\\ASCHED 0ms: .*\nSCHED [1-9]");
  }

  @Test
  void scheddetailListsEveryPMAndG() {
    Outcome outcome =
        Fork.withAgent("procs=2,schedtrace=20,scheddetail=1").main(Starter.class).run();
    assertLinesMatch(
        outcome,
        SCHED + " gcwaiting=false nmidlelocked=\\d+ stopwait=0 sysmonwait=(true|false)",
        "  P[01]: status=\\d schedtick=\\d+ syscalltick=\\d+ m=%s runqsize=\\d+ gfreecnt=\\d+ timerslen=\\d+"
            .formatted(LINK),
        ("  M\\d+: p=%s curg=%s mallocing=0 throwing=0 preemptoff= locks=0 dying=0"
                + " spinning=(true|false) blocked=(true|false) lockedg=%s")
            .formatted(LINK, LINK, LINK),
        "  G\\d+: status=\\d\\([\\w ]*\\) m=%s lockedm=%s".formatted(LINK, LINK));
    find(outcome.err(), "^  G1: status=4\\(sleep\\) m=nil ");
  }

  @Test
  void inittraceChargesEachInitializerWithItsOwnWork() {
    Outcome outcome = Fork.withAgent("inittrace=on").main(Starter.class).run();
    assertLinesMatch(outcome, "init \\S+ @[\\d.]+ ms, [\\d.]+ ms clock(, \\d+ bytes)?");
    find(outcome.err(), "\\Ainit gmp/define-classes @0 ms, ");
    find(outcome.err(), "^init gmp/patch-jdk @");
    String figures = " @\\S+ ms, (\\S+) ms clock, (\\d+) bytes$";
    Matcher inner = find(outcome.err(), "\\$Inner" + figures);
    Matcher outer = find(outcome.err(), "\\$Outer" + figures);
    assertTrue(Double.parseDouble(inner.group(1)) >= 100, outcome::toString);
    assertTrue(Long.parseLong(inner.group(2)) >= Inner.BYTES, outcome::toString);
    assertTrue(Long.parseLong(outer.group(2)) < Inner.BYTES, outcome::toString);
    assertFalse(outcome.err().contains("$Broken"), outcome::toString);
    assertTrue(outcome.stats().get("classesRewritten") > 0);
  }

  private static void assertLinesMatch(Outcome outcome, String... patterns) {
    String any = String.join("|", patterns);
    outcome.assertSuccess();
    assertEquals(List.of(), outcome.err().lines().filter(line -> !line.matches(any)).toList());
    for (String pattern : patterns) {
      find(outcome.err(), "^" + pattern + "$");
    }
  }

  public static final class Starter {
    private Starter() {}

    public static void main(String[] args) throws InterruptedException {
      Probe.assertGoroutine();
      assertEquals(Inner.BYTES, Outer.LENGTH);
      Thread.sleep(500);
    }
  }

  static final class Outer {
    static final int LENGTH = Inner.TABLE.length;

    static {
      try {
        Broken.use();
      } catch (ExceptionInInitializerError expected) {
        // The class that caught it is still timed.
      }
    }

    private Outer() {}
  }

  static final class Inner {
    static final int BYTES = 8 << 20;
    static final byte[] TABLE = new byte[BYTES];

    static {
      LockSupport.parkNanos(100_000_000);
    }

    private Inner() {}
  }

  static final class Broken {
    static final int VALUE = Integer.parseInt("broken");

    private Broken() {}

    static void use() {}
  }
}
