package gmp.agent.cli.profile;

import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sampling.Profile;
import gmp.agent.diagnostics.sampling.Profile.Frame;
import gmp.agent.diagnostics.sampling.Profile.Place;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import one.proto.Proto;

/**
 * A profile in pprof's format. The value {@code wall} is the threads' own time. The value {@code
 * blocking} is that of a lock's waiters, at the stack of its holder, as in Go's mutex profile.
 */
public final class Pprof {
  // The fields of pprof's message Profile. Those of the small messages are numbered where used.
  private static final int SAMPLE_TYPE = 1;
  private static final int SAMPLE = 2;
  private static final int LOCATION = 4;
  private static final int FUNCTION = 5;
  private static final int STRING_TABLE = 6;
  private static final int TIME_NANOS = 9;
  private static final int DURATION_NANOS = 10;
  private static final int DEFAULT_SAMPLE_TYPE = 14;

  private static final int FIRST_CAPACITY = 64;

  private final Proto out = message();
  private final Map<String, Integer> strings = new LinkedHashMap<>(Map.of("", 0));
  private final Map<List<String>, Integer> functions = new HashMap<>();
  private final Map<Frame, Integer> locations = new HashMap<>();

  private Pprof() {}

  /** The file's content. */
  public static byte[] of(Profile profile) throws IOException {
    Proto message = new Pprof().encode(profile);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream zipped = new GZIPOutputStream(bytes)) {
      zipped.write(message.buffer(), 0, message.size());
    }
    return bytes.toByteArray();
  }

  private Proto encode(Profile profile) {
    out.field(SAMPLE_TYPE, pair("wall", "nanoseconds"));
    out.field(SAMPLE_TYPE, pair("blocking", "nanoseconds"));
    for (Place place : profile.nanos().keys()) {
      long nanos = profile.nanos().of(place);
      addSample(place, place.stack(), place.threads(), nanos, 0);
      if (!place.holderStack().isEmpty()) {
        addSample(place, place.holderStack(), place.holder(), 0, nanos);
      }
    }
    out.field(TIME_NANOS, System.currentTimeMillis() * 1_000_000 - profile.coveredNanos());
    out.field(DURATION_NANOS, profile.coveredNanos());
    out.field(DEFAULT_SAMPLE_TYPE, index("wall"));
    strings.keySet().forEach(text -> out.field(STRING_TABLE, text));
    return out;
  }

  private void addSample(Place place, List<Frame> stack, String threads, long wall, long blocking) {
    // Its locations, values and labels.
    Proto sample = message();
    stack.forEach(frame -> sample.field(1, location(frame)));
    sample.field(2, wall).field(2, blocking);
    sample.field(3, pair("state", place.activity().label()));
    if (!threads.isEmpty()) {
      sample.field(3, pair("thread", Words.plain(threads)));
    }
    if (!place.lock().isEmpty()) {
      sample.field(3, pair("lock", place.lock()));
    }
    out.field(SAMPLE, sample);
  }

  private int location(Frame frame) {
    Integer known = locations.putIfAbsent(frame, locations.size() + 1);
    if (known == null) {
      // Its id, and its line, which is a function and a number.
      Proto line = message().field(1, function(frame)).field(2, Math.max(0, frame.line()));
      out.field(LOCATION, message().field(1, locations.size()).field(4, line));
    }
    return known != null ? known : locations.size();
  }

  private int function(Frame frame) {
    Integer known =
        functions.putIfAbsent(List.of(frame.method(), frame.file()), functions.size() + 1);
    if (known == null) {
      // Its id, name and file. With a system name too, pprof would take <init> for a template.
      Proto function = message().field(1, functions.size()).field(2, index(frame.method()));
      out.field(FUNCTION, function.field(4, index(frame.file())));
    }
    return known != null ? known : functions.size();
  }

  /** A label's key and text, or a value's type and unit. */
  private Proto pair(String first, String second) {
    return message().field(1, index(first)).field(2, index(second));
  }

  private int index(String text) {
    return strings.computeIfAbsent(text, first -> strings.size());
  }

  private static Proto message() {
    return new Proto(FIRST_CAPACITY);
  }
}
