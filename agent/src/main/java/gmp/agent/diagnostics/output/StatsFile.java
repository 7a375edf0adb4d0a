package gmp.agent.diagnostics.output;

import gmp.agent.base.Log;
import gmp.agent.engine.Counters;
import gmp.agent.engine.Engine;
import gmp.agent.jdk.ExitHooks;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Writes the counters at exit, as one JSON object. */
public final class StatsFile implements Runnable {
  /** Raised only if a member goes or changes its meaning. Readers ignore new members. */
  private static final int VERSION = 1;

  private final OutputFile file;
  private final Engine engine;

  private StatsFile(File file, Engine engine) {
    this.file = new OutputFile(file);
    this.engine = engine;
  }

  /** The file is not touched before then. */
  public static void writeAtExit(File file, Engine engine) {
    ExitHooks.add(new StatsFile(file, engine));
  }

  @Override
  public void run() {
    StringBuilder json = new StringBuilder("{\n  \"engine\": \"").append(engine.name()).append('"');
    json.append(",\n  \"version\": ").append(VERSION);
    for (Map.Entry<String, Long> counter : Counters.read().entrySet()) {
      json.append(",\n  \"").append(counter.getKey()).append("\": ").append(counter.getValue());
    }
    byte[] bytes = json.append("\n}\n").toString().getBytes(StandardCharsets.UTF_8);
    try {
      if (file.claim()) {
        file.open().write(bytes);
      } else {
        Log.warn("cannot write the stats file: " + file.whyTaken());
      }
    } catch (IOException | SecurityException e) {
      Log.warn("cannot write the stats file: " + e.getMessage());
    } finally {
      file.finish();
    }
  }
}
