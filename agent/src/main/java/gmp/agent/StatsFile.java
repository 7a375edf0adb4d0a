package gmp.agent;

import gmp.agent.rewrite.AppTransformer;
import gmp.runtime.Counter;
import gmp.runtime.Scheduler;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Writes the counters at exit, as one JSON object. */
final class StatsFile implements Runnable {
  private final File file;
  private final Engine engine;
  private final AppTransformer transformer;

  StatsFile(File file, Engine engine, AppTransformer transformer) {
    this.file = file;
    this.engine = engine;
    this.transformer = transformer;
  }

  @Override
  public void run() {
    Scheduler scheduler = engine.scheduler();
    StringBuilder json = new StringBuilder("{\n  \"engine\": \"").append(engine.name()).append('"');
    append(json, "procs", scheduler.procs());
    for (Counter counter : Counter.values()) {
      append(json, counter.key(), scheduler.count(counter));
    }
    append(json, "classesRewritten", transformer.classesRewritten());
    append(json, "classesSkipped", transformer.classesSkipped());
    try (OutputStream out = new FileOutputStream(file)) {
      out.write(json.append("\n}\n").toString().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      Log.warn("cannot write the stats file: " + e.getMessage());
    }
  }

  private static void append(StringBuilder json, String key, long value) {
    json.append(",\n  \"").append(key).append("\": ").append(value);
  }
}
