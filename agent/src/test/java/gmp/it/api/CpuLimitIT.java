package gmp.it.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.Gmp;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The JVM reads a process's CPU set and its quota in one place, and only the set needs no root. */
@EnabledOnOs(OS.LINUX)
class CpuLimitIT {
  @Test
  void procsFollowTheCpusUntilTheProgramSetsThem() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "one CPU cannot be narrowed");
    Outcome outcome = Fork.withAgent("").main(Narrower.class).run().assertSuccess();
    assertEquals(1, outcome.number("narrowed"));
    assertEquals(outcome.number("start"), outcome.number("widened"));
    assertEquals(3, outcome.number("fixed"));
  }

  static final class Narrower {
    private Narrower() {}

    public static void main(String[] args) throws Exception {
      String all = allowedCpus();
      String one = all.replaceAll("[-,].*", "");
      System.out.println("start=" + Gmp.procs());
      allow(one);
      Task.until(() -> Gmp.procs() == 1);
      System.out.println("narrowed=" + Gmp.numCpu());
      allow(all);
      Task.until(() -> Gmp.procs() > 1);
      System.out.println("widened=" + Gmp.procs());
      Gmp.procs(3);
      allow(one);
      for (int i = 0; i < 150; i++) {
        Thread.sleep(10); // Short sleeps keep sysmon awake.
      }
      System.out.println("fixed=" + Gmp.procs());
    }

    private static String allowedCpus() throws IOException {
      return Files.readString(Path.of("/proc/self/status"))
          .replaceAll("(?s).*Cpus_allowed_list:\\s*(\\S+).*", "$1");
    }

    private static void allow(String cpus) throws Exception {
      String self = Long.toString(ProcessHandle.current().pid());
      new ProcessBuilder("taskset", "-acp", cpus, self).inheritIO().start().waitFor();
    }
  }
}
