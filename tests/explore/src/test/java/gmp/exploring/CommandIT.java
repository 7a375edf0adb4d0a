package gmp.exploring;

import static gmp.exploring.Commands.explore;
import static gmp.exploring.Commands.scenario;
import static gmp.exploring.Commands.token;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Outcome;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code java -jar gmp.jar explore} prints, and how it exits. */
class CommandIT {
  @TempDir Path folder;

  @Test
  void explainsAFailureAndSaysWhenItsReplayDiverges() throws IOException {
    Path page = folder.resolve("failure.html");
    Outcome found =
        explore("--schedules", "10000", "--html", page.toString())
            .args(scenario("Atomicity.lostUpdate", "faulty"))
            .run()
            .assertStatus(1);
    String turn = "is preempted before it writes Atomicity.count";
    assertTrue(
        found.out().matches("(?s).*" + turn + ", at \\S+\\(Atomicity.java:\\d+\\).*"),
        found::toString);
    assertFalse(found.out().contains("diverged"), found::toString);
    assertTrue(Files.readString(page).contains(turn));

    Outcome fixed =
        explore("--replay", token(found)).args(scenario("Atomicity.lostUpdate", "fixed")).run();
    assertOneLine(fixed, "the replay diverged");
  }

  /** The failure depends on every draw, so the command's own replay shows that they repeat. */
  @Test
  void randomNumbersHashesAndClocksRepeatInAFreshJvm() {
    Outcome outcome =
        explore("--schedules", "10000").args(scenario("Awkward.chance", "")).run().assertStatus(1);
    assertFalse(outcome.out().contains("diverged"), outcome::toString);
  }

  @Test
  void namesAnOutsideServer() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome =
          explore()
              .args("-Dport=" + server.getLocalPort())
              .args(scenario("Awkward.outsideServer", ""))
              .run();
      assertOneLine(outcome, "outside server, 127.0.0.1:" + server.getLocalPort());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--seconds 0            | Main       | --seconds needs a number above 0",
        "--schedules many       | Main       | --schedules needs a whole number",
        "--replay AQID          | Main       | --replay needs a whole token",
        "--html /no/such/x.html | Main       | --html cannot write",
        "--fast yes             | Main       | there is no option '--fast'",
        "--seed 1               | NoSuchMain | Could not find or load main class NoSuchMain"
      })
  void badUsageGetsOneLine(String options, String program, String says) {
    assertOneLine(explore(options.split(" ")).args(program).run(), says);
  }

  @Test
  @Tag("long")
  void aSourceFileShowsItsOutputOnce() throws IOException {
    Path source = folder.resolve("Hello.java");
    Files.writeString(source, "void main() { System.out.print(\"hello\"); }");
    Outcome outcome = explore("--schedules", "20").args(source.toString()).run().assertSuccess();
    assertTrue(outcome.out().startsWith("hello\nNo failure in 20 schedules"), outcome::toString);
  }

  @Test
  @Tag("long")
  void aFailureThatNeedsEarlierSchedulesIsNoAlarm() {
    Outcome outcome = explore("--schedules", "9").args(scenario("Awkward.stateInTheJdk", "")).run();
    assertOneLine(outcome, "outlasts a schedule");
  }

  @Test
  @Tag("long")
  void theProgramsTextStaysTextEvenUnderADebugger() throws IOException {
    Path page = folder.resolve("failure.html");
    Outcome outcome =
        explore("--html", page.toString())
            .args("-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0")
            .args(scenario("Awkward.hostileName", ""))
            .run()
            .assertStatus(1);
    assertFalse(outcome.out().contains("\033"), outcome::toString);
    assertFalse(Files.readString(page).contains("<script"));
  }

  private static void assertOneLine(Outcome outcome, String says) {
    outcome.assertStatus(2);
    // A slow machine may have had time to report progress.
    var lines = outcome.err().lines().filter(line -> !line.endsWith("no failure yet")).toList();
    assertEquals(1, lines.size(), outcome::toString);
    assertTrue(lines.get(0).contains(says), outcome::toString);
  }
}
