package gmp.it.observe;

import static gmp.it.observe.Commands.assertRefused;
import static gmp.it.observe.Commands.find;
import static gmp.it.observe.Commands.gmp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import gmp.testing.Child;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import gmp.testing.Stats;
import gmp.testing.Task;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"auto", "threads"})
  void theTraceAgreesWithTheRun(String engine) throws IOException {
    Path trace = folder.resolve("run.trace");
    Outcome run =
        Fork.withAgent("procs=2,engine=" + engine + ",trace=" + trace).main(Troubled.class).run();
    assertEquals("", run.assertSuccess().err());
    Stats stats = run.stats();

    String summary = gmp("trace", trace).assertSuccess().out();
    assertFalse(summary.contains("cut short"), summary);
    find(summary, " on 2 Ps, .*; " + stats.get("goroutinesCreated") + " goroutines; ");
    find(summary, "^Who hogged a P\n(.+\n)*.*\"hog-\\d\".*\n +at \\S+Troubled.hog\\(");
    find(summary, "^Where Gs blocked an OS thread\n(.+\n)* +at \\S+Troubled.awaitChild\\(");
    if (stats.engine().equals("continuations")) {
      find(summary, "^Where Gs were pinned\n(.+\n)*.*\"initializer\".*\n +at \\S+<clinit>");
    }

    Path json = folder.resolve("run.json");
    Path page = folder.resolve("run.html");
    Outcome export = gmp("trace", trace, "--json", json, "--html=" + page).assertSuccess();
    assertEquals("", export.out() + export.err());
    assertFalse(Files.readString(page).contains(Troubled.HOSTILE_NAME));
    List<JsonObject> events = events(json);
    assertEquals(stats.get("preemptions"), count(events, "i", "preemption"));
    assertTrue(count(events, "X", "G" + run.value("napper") + " " + Troubled.HOSTILE_NAME) >= 2);
    assertTrue(count(events, "s", "wake-up") >= Troubled.RALLIES / 2);
    assertEquals(count(events, "s", "wake-up"), count(events, "f", "wake-up"));
    assertTrue(count(events, "C", "runnable Gs") > 0);

    assertRefused(gmp("trace", trace, "--html", trace), 2, "would overwrite");
    assertRefused(gmp("trace", trace, "--json", folder.resolve("no/such")), 1, "cannot write");
  }

  @Test
  void aKilledProgramLeavesATraceThatOpens() throws Exception {
    Path trace = folder.resolve("killed.trace");
    try (Child child = Fork.withAgent("procs=1,trace=" + trace).main(Stuck.class).start()) {
      child.awaitLine("stuck");
      Task.until(
          () ->
              Files.exists(trace)
                  && Files.readString(trace, StandardCharsets.ISO_8859_1).contains("waiter-2"));
    }
    String summary = gmp("trace", trace).assertSuccess().out();
    find(summary, "^The trace was cut short");
    find(summary, "G\\d+ \"waiter-1\"$");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskStopsTheTraceAndNotTheProgram() {
    Outcome run = Fork.withAgent("procs=2,trace=/dev/full").main(Troubled.class).run();
    assertRefused(run, 0, "the trace has stopped: cannot write /dev/full");
    assertTrue(run.number("slept") > 0);
  }

  @Test
  void badInputGetsOneLineAndLeavesNoOutput() throws IOException {
    Path page = folder.resolve("page.html");
    Path text = Files.writeString(folder.resolve("notes.txt"), "these are not events");
    assertRefused(gmp("trace", text, "--html", page), 1, "notes.txt is not a gmp trace");
    assertFalse(Files.exists(page));
    assertRefused(gmp("trace", folder.resolve("absent")), 1, "absent: no such file");
    assertRefused(gmp("trace", text, "--html"), 2, "--html needs a value");
  }

  private static List<JsonObject> events(Path file) throws IOException {
    JsonObject all =
        new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .create()
            .fromJson(Files.readString(file), JsonObject.class);
    return all.getAsJsonArray("traceEvents").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private static long count(List<JsonObject> events, String phase, String name) {
    return events.stream()
        .filter(event -> event.get("ph").getAsString().equals(phase))
        .filter(event -> event.get("name").getAsString().equals(name))
        .count();
  }
}
