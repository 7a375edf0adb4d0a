package gmp.it.observe;

import static gmp.it.observe.Commands.assertRefused;
import static gmp.it.observe.Commands.find;
import static gmp.it.observe.Commands.gmp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Jdk;
import gmp.testing.Outcome;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code dump}, {@code top} and {@code profile}, on a JVM that was given no option for them. */
class OperatorIT {
  private static final String STATE = "(running|runnable|lock|monitor|wait|sleep|io|syscall|idle)";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"engine=auto, platform", "engine=auto, virtual", "engine=threads, platform"})
  void theToolsNameEachTroubleWithItsLine(String engine, String threads) throws IOException {
    boolean first = engine.equals("engine=auto") && threads.equals("platform");
    assumeTrue(first || Jdk.forTests().feature() >= 21, "applies to JDK 21 and later");
    Fork fork = Fork.withAgent(engine).main(Ailing.class, threads).timeout(Duration.ofMinutes(3));
    try (Child service = fork.start()) {
      service.awaitLine("ready");
      checkDump(service);
      checkTop(service);
      checkProfile(service);
    }
  }

  private static void checkDump(Child service) {
    String dump = until(service, "GROWING.*\n.* seen to start at " + at(service, "leak"), "dump");
    String deadlock = find(dump, "\\ADeadlock of 3 threads:\n(.+\n)+").group();
    find(
        deadlock,
        "\"entering\" waits for .*monitor.* held by \"locking\"\n.*" + at(service, "entering"));
    find(
        deadlock,
        "\"locking\" waits for the lock .* held by \"joining\"\n.*" + at(service, "locking"));
    find(deadlock, "\"joining\" joins \"entering\"\n.*" + at(service, "joining"));
    assertEquals(1, dump.lines().filter(line -> line.startsWith("Deadlock")).count(), dump);
    find(dump, "^goroutine .*\\[monitor.*\"entering\".* held by \"locking\"$");
    find(dump, "^ +\\d+  waiting for .*ReentrantLock.*\n +at " + at(service, "lock"));
    find(dump, "^ +\\d+  waiting for .*\n +at " + at(service, "monitor"));
    find(dump, "^ +300  \"idle-#\", workers of pools of size 300$");
  }

  private static void checkTop(Child service) {
    String top = until(service, "\"sorter\" +runn\\w+ +" + at(service, "hog"), "top", "--once");
    find(top, "^Deadlock of 3 threads:$");
    find(top, "\"teller-#\" +lock +" + at(service, "lock"));
    find(top, "\"reader-#\" +monitor +" + at(service, "monitor"));
    find(top, "\"teller-#\" +40/40 .* 5  SATURATED$");
    find(top, "\"idle-#\" +300/300 .* 0$");
  }

  private void checkProfile(Child service) throws IOException {
    Path html = folder.resolve("p.html");
    Path pprof = folder.resolve("p.pb.gz");
    Path collapsed = folder.resolve("p.txt");
    service.send("before");
    service.awaitLine("before=");
    Outcome profile =
        gmp(
            "profile",
            service.pid(),
            "--seconds",
            2,
            "--html",
            html,
            "--pprof",
            pprof,
            "--collapsed",
            collapsed);
    service.send("waiting");
    String[] waiting = service.awaitLine("waiting=").split(" ", -1);

    find(profile.assertSuccess().err(), "^profiling: 2.0 of 2.0 s$");
    find(profile.out(), "\"teller-#\" waited at " + at(service, "lock"));
    find(profile.out(), "\"reader-#\" waited at " + at(service, "monitor"));
    List<String> lines = Files.readAllLines(collapsed);
    lines.forEach(line -> find(line, "^" + STATE + "(;[^; ]+)+ \\d+$"));
    double lockWaits = Double.parseDouble(waiting[0]) * 2000;
    double monitorWaits = Double.parseDouble(waiting[1]) * 2000;
    assertEquals(lockWaits, millis(lines, "lock;.*Ailing.post\\("), lockWaits / 10);
    assertEquals(monitorWaits, millis(lines, "monitor;.*Ailing.browse\\("), monitorWaits / 10);
    assertTrue(millis(lines, "idle;") >= Ailing.IDLE * 2000 * 0.9, profile::toString);
    assertTrue(millis(lines, "runn\\w+;.*" + at(service, "hog")) > 1000, profile::toString);
    find(Files.readString(html), "<pre id='findings'>Profile of process");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(pprof))) {
      find(new String(in.readAllBytes(), UTF_8), "gmp.it.observe.Ailing.post");
    }
    String holder = "held by \"%s-#\".*\n( +at .*\n)? +at ";
    String both =
        "\\A(?=[\\s\\S]*%s)(?=[\\s\\S]*%s)"
            .formatted(
                holder.formatted("teller") + at(service, "lockHolder"),
                holder.formatted("reader") + at(service, "monitorHolder"));
    if (!Pattern.compile(both).matcher(profile.out()).find()) {
      until(service, both, "profile", "--seconds=2");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aToolThatIsInterruptedOrCannotWriteLeavesNothingBehind() throws Exception {
    try (Child service = Fork.withAgent("").main(AttachIT.Idle.class).start()) {
      service.awaitLine("idle");
      Path page = folder.resolve("p.html");
      String pid = Long.toString(service.pid());
      Fork tool = Fork.java().args("-jar", Fork.agentJar().toString());
      try (Child profile = tool.args("profile", pid, "--seconds=600", "--html=" + page).start()) {
        Task.until(() -> hasThread(pid, "gmp-sampler"));
        find(gmp("top", pid, "--once").assertSuccess().out(), "\"main\" +syscall");
        profile.terminate();
        profile.await().assertStatus(128 + 15);
      }
      assertFalse(Files.exists(page));

      Outcome full = gmp("profile", pid, "--seconds=0.1", "--collapsed=/dev/full").assertStatus(1);
      find(full.err(), "^gmp: cannot write /dev/full: ");
      find(full.out(), "^Profile of process");
      assertRefused(
          gmp("profile", pid, "--html", folder.resolve("no/p.html")), 1, "no such directory");
      assertRefused(gmp("profile", pid, "--seconds", "soon"), 2, "takes a number");

      Task.until(() -> !hasThread(pid, "gmp-sampler") && !hasThread(pid, "gmp-calls"));
      Outcome outcome = service.await().assertSuccess();
      assertEquals("idle\n", outcome.out() + outcome.err());
    }
  }

  @ParameterizedTest
  @CsvSource({"engine=auto", "engine=threads"})
  void theFirstDumpNamesTheLineOfALeakThatIsOver(String engine) {
    try (Child service = Fork.withAgent(engine).main(Leaked.class).start()) {
      service.awaitLine("leaked");
      find(
          gmp("dump", service.pid(), "--seconds=0.1").assertSuccess().out(),
          "^ +300  threads that run java.util.TimerThread.run\n +\\d+ seen to start at \\S+Leaked.handle\\(");
    }
  }

  @Test
  void theJvmsOwnDumpLeadsToGmps() {
    assumeTrue(Jdk.forTests().feature() >= 21, "applies to the continuations engine");
    try (Child service = Fork.withAgent("").main(AttachIT.Idle.class).start()) {
      service.awaitLine("idle");
      Fork jstack = Fork.program(Jdk.forTests().tool("jstack")).args("" + service.pid());
      find(jstack.run().assertSuccess().out(), "java -jar gmp.jar dump PID");
    }
  }

  /** Neither the task of its threads nor their names tell where they come from. */
  public static final class Leaked {
    private static final List<Timer> TIMERS = new ArrayList<>();

    private Leaked() {}

    public static void main(String[] args) throws Exception {
      for (int i = 0; i < 300; i++) {
        handle(i);
        Thread.sleep(1);
      }
      System.out.println("leaked");
      System.in.read();
    }

    private static void handle(int request) {
      Probe.assertGoroutine();
      TIMERS.add(new Timer("user " + Integer.toString(request, 36)));
    }
  }

  private static boolean hasThread(String pid, String name) {
    for (File task : new File("/proc/" + pid + "/task").listFiles()) {
      try {
        if (Files.readString(task.toPath().resolve("comm")).strip().equals(name)) {
          return true;
        }
      } catch (IOException ended) {
        // It was another thread, or no longer counts.
      }
    }
    return false;
  }

  /** A tool watches for a second or two, in which a busy machine may not run a thread at all. */
  private static String until(Child service, String pattern, Object... command) {
    List<Object> args = new ArrayList<>(List.of(command));
    args.add(service.pid());
    for (int left = 5; ; left--) {
      String out = gmp(args.toArray()).assertSuccess().out();
      if (left == 0 || Pattern.compile(pattern).matcher(out).find()) {
        find(out, pattern);
        return out;
      }
    }
  }

  /** HotSpot's interpreter puts a thread that is entering a monitor at the block's first line. */
  private static String at(Child service, String mark) {
    int line = Integer.parseInt(service.awaitLine(mark + "="));
    int last = mark.equals("monitor") || mark.equals("entering") ? line + 1 : line;
    return "\\S+\\(Ailing.java:(" + line + "|" + last + ")\\)";
  }

  private static double millis(List<String> collapsed, String start) {
    return collapsed.stream()
        .filter(line -> Pattern.compile(start).matcher(line).lookingAt())
        .mapToLong(line -> Long.parseLong(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }
}
