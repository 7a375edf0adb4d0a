package gmp.it.observe;

import static gmp.it.observe.Commands.assertRefused;
import static gmp.it.observe.Commands.command;
import static gmp.it.observe.Commands.find;
import static gmp.it.observe.Commands.gmp;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class RecordIT {
  @TempDir Path folder;

  @Test
  void aRecordOfAJvmWithNoOptionNamesEachTroubleThoughItIsInterrupted() throws Exception {
    Path trace = folder.resolve("live.trace");
    try (Child service = service("")) {
      try (Child record =
          command("record", service.pid(), "--seconds=600", "--out", trace).start()) {
        record.awaitLine("Recording");
        service.send("go");
        service.awaitLine("done");
        Task.until(() -> Files.readString(trace, ISO_8859_1).contains(Convoys.LAST_THREAD));
        Task.until(() -> !gmp("trace", trace).out().contains("None was seen"));
        record.terminate();
        record.await();
      }
      assertNamesEachTrouble(trace, service);
    }
  }

  @Test
  void theRecorderHasThemAfterTheFactOnTheThreadsEngine() {
    saveAndCheck("engine=threads");
  }

  /** JDK 17 has no virtual threads, and its one engine has been tested above. */
  @Test
  void theRecorderHasThemForVirtualThreads() {
    saveAndCheck("", Jdk.forTests().feature() < 21 ? new String[0] : new String[] {"virtual"});
  }

  private void saveAndCheck(String options, String... args) {
    Path trace = folder.resolve("saved.trace");
    try (Child service = service(options + ",recorder=600s", args)) {
      service.send("go");
      service.awaitLine("done");
      gmp("record", service.pid(), "--out", trace).assertSuccess();
      assertNamesEachTrouble(trace, service);
    }
  }

  @Test
  void theRecorderForgetsOldEventsButNotTheThreadsThatStillWait() throws Exception {
    Path trace = folder.resolve("late.trace");
    try (Child service = service("recorder=200ms")) {
      service.send("go");
      service.awaitLine("done");
      Task.until(
          () -> {
            gmp("record", service.pid(), "--out", trace).assertSuccess();
            return !Files.readString(trace, ISO_8859_1).contains("locker-");
          });
      String summary = gmp("trace", trace).assertSuccess().out();
      find(summary, "\\A.*\n.*\n\nWho hogged");
      find(summary, "^Idle workers\n.* by " + Convoys.IDLE + " threads .*\"pool-");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRecordThatFailsOrIsKilledLeavesTheServiceAsItWas() throws Exception {
    Path trace = Files.writeString(folder.resolve("kept.trace"), "an earlier trace");
    try (Child service = service("")) {
      long pid = service.pid();
      assertRefused(gmp("record", pid, "--out", trace), 1, "keeps no trace to save");
      assertEquals("an earlier trace", Files.readString(trace));
      assertRefused(gmp("record", pid, "--seconds=600", "--out=/dev/full"), 1, "cannot write");
      Task.until(() -> !isRecording(pid));

      try (Child other = command("record", pid, "--seconds=600", "--out=/dev/null").start()) {
        other.awaitLine("Recording");
        gmp("record", pid, "--seconds", "0.2", "--out", trace).assertSuccess();
        assertTrue(isRecording(pid));
        other.terminate();
        Task.until(() -> !isRecording(pid));
      }
      find(gmp("trace", trace).assertSuccess().out(), "\\A.* 30\\d goroutines.*\n.*\n\nWho hogged");

      ProcessHandle.of(pid).orElseThrow().destroy();
      Outcome outcome = service.await();
      assertEquals("", outcome.err());
    }
  }

  @Test
  void badUsageIsRefusedBeforeAnyJvmIsDisturbed() {
    long self = ProcessHandle.current().pid();
    assertRefused(gmp("record", self, "--seconds", "1"), 2, "--out must name");
    assertRefused(gmp("record", self, "--seconds=0", "--out=x"), 2, "more than 0");
    assertRefused(gmp("record", self, "--out", folder.resolve("no/x")), 1, "no such directory");
  }

  private static Child service(String options, String... args) {
    Fork fork = Fork.withAgent(options).main(Convoys.class, args);
    Child service = fork.timeout(Duration.ofMinutes(2)).start();
    service.awaitLine("ready");
    return service;
  }

  private static void assertNamesEachTrouble(Path trace, Child service) {
    service.send("end");
    Outcome run = service.await().assertSuccess();
    assertEquals("", run.err());
    String summary = gmp("trace", trace).assertSuccess().out();
    String waits = find(summary, "^Where threads waited\n(.+\n)+").group();

    String lock = "lock java.util.concurrent.locks.ReentrantLock@\\p{XDigit}+";
    assertWaited(waits, lock, "lock", run.value("lockLine"), run.number("lockWait"));
    assertWaited(waits, "monitor", "enter", run.value("monitorLine"), run.number("monitorWait"));
    find(waits, "  join .*\"main\"");
    find(waits, "  Object.wait .*\"listener\".*\n.*awaitBell");
    assertFalse(waits.contains("ConditionObject"), waits);
    find(summary, "^Idle workers\n.* by " + Convoys.IDLE + " threads .*\n.*getTask");
    String sortLine = "Convoys.sort\\(Convoys.java:" + run.value("sortLine");
    find(summary, "^Who hogged a P\n(?:(?!.*spinner).+\n)*.*\"sorter\".*\n.*" + sortLine);
    find(summary, "^GC pauses\n.* in \\d+ pauses?,");
  }

  /** The JVM may give a thread that waits for a monitor the line after its {@code synchronized}. */
  private static void assertWaited(
      String waits, String subject, String method, String line, long nanos) {
    String lines = "(?:" + line + "|" + (Integer.parseInt(line) + 1) + ")";
    String at = "Convoys." + method + "\\(Convoys.java:" + lines + "\\)";
    Matcher found = find(waits, "([\\d.]+) s  " + subject + ".* by \\d+ threads .*\n.*" + at);
    assertEquals(nanos / 1e9, Double.parseDouble(found.group(1)), nanos / 1e10, waits);
  }

  /** Whether any thread that serves a trace is alive. */
  private static boolean isRecording(long pid) throws IOException {
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid + "/task"))) {
      return threads
          .map(RecordIT::nameOf)
          .anyMatch(List.of("gmp-trace", "gmp-incidents")::contains);
    }
  }

  private static String nameOf(Path thread) {
    try {
      return Files.readString(thread.resolve("comm")).strip();
    } catch (IOException ended) {
      return "";
    }
  }
}
