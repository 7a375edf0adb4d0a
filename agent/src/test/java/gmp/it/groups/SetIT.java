package gmp.it.groups;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Group;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator holds a hog back with {@code set}, and sees its group in {@code top} and a trace. */
class SetIT {
  static final class Hog {
    private Hog() {}

    public static void main(String[] args) throws IOException {
      Thread hog = new Thread(Hog::spin, "export-1");
      hog.setDaemon(true);
      hog.start();
      System.out.println("ready");
      System.in.readAllBytes();
    }

    private static void spin() {
      Probe.assertGoroutine();
      for (boolean said = false; ; ) {
        Group group = Group.current();
        if (!said && group.name().equals("hogs") && !group.usage().throttled().isZero()) {
          said = true;
          System.out.println("throttled");
        }
      }
    }
  }

  private static Outcome gmp(String... args) {
    return Fork.java().jvm("-jar", Fork.agentJar().toString()).args(args).run();
  }

  @Test
  void aHogIsHeldBackWithNoRestart(@TempDir Path folder) {
    try (Child child = Fork.withAgent("procs=2").main(Hog.class).start()) {
      child.awaitLine("ready");
      String pid = Long.toString(child.pid());
      Outcome bad = gmp("set", pid, "group.other.weight=5", "group.other.limit=much");
      assertEquals(1, bad.assertStatus(2).err().lines().count(), bad::toString);

      gmp("set", pid, "group.hogs.threads=export-*", "group.hogs.limit=0.1", "recorder=60s")
          .assertSuccess();
      child.awaitLine("throttled");
      String screen = gmp("top", pid, "--once").assertSuccess().out();
      assertTrue(screen.matches("(?s).* hogs +100 +0\\.1 .*"), screen);
      assertFalse(screen.contains(" other "), screen);

      String trace = folder.resolve("trace").toString();
      gmp("record", pid, "--out", trace).assertSuccess();
      String findings = gmp("trace", trace).assertSuccess().out();
      assertTrue(findings.contains("Group hogs: "), findings);
    }
  }
}
