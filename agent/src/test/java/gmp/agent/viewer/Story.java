package gmp.agent.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gmp.agent.diagnostics.trace.Block;
import gmp.agent.diagnostics.trace.Format;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A trace that a test makes up, with a slice of 10 ms. Each G runs on the M of its own number. */
public final class Story {
  public static final long MS = 1_000_000;

  private static final List<String> REASONS =
      List.of("park", "sleep", "lock", "monitor", "Object.wait", "join");

  private final Block block = new Block(1 << 20);
  private long now;
  private int lastId;

  public Story(int procs) {
    text(Format.BEGIN, "continuations\n25", procs, 10 * MS);
    REASONS.forEach(reason -> text(Format.REASON, reason, reason(reason)));
  }

  public static int reason(String label) {
    return REASONS.indexOf(label);
  }

  /** Later events happen at this time. */
  @CanIgnoreReturnValue
  public Story at(double millis) {
    now = (long) (millis * MS);
    return this;
  }

  @CanIgnoreReturnValue
  public Story event(int type, long... numbers) {
    long[] n = Arrays.copyOf(numbers, 5);
    block.add(now, type, n[0], n[1], n[2], n[3], n[4], null);
    return this;
  }

  @CanIgnoreReturnValue
  public Story text(int type, String text, long... numbers) {
    long[] n = Arrays.copyOf(numbers, 5);
    block.add(now, type, n[0], n[1], n[2], n[3], n[4], text.getBytes(UTF_8));
    return this;
  }

  @CanIgnoreReturnValue
  public Story create(int g, String name) {
    return text(Format.GO_CREATE, name, g);
  }

  @CanIgnoreReturnValue
  public Story start(int g, int p) {
    return event(Format.GO_START, g, g, p);
  }

  @CanIgnoreReturnValue
  public Story block(int g, String reason, long object) {
    return event(Format.GO_BLOCK, g, reason(reason), 0, object);
  }

  @CanIgnoreReturnValue
  public Story wake(int g) {
    return event(Format.GO_UNBLOCK, g);
  }

  @CanIgnoreReturnValue
  public Story end(int g) {
    return event(Format.GO_DESTROY, g);
  }

  /** The G is seen at a line, beneath a frame of the JDK's. */
  @CanIgnoreReturnValue
  public Story site(int g, int kind, String code, String innermost, long millis) {
    text(Format.STACK, code + "\n" + innermost + "\n" + code, ++lastId);
    return event(Format.GO_SITE, g, kind, lastId, millis * MS);
  }

  /** The G's present wait is sampled. */
  @CanIgnoreReturnValue
  public Story sample(int g, String reason, long object, String code, boolean idle) {
    String type = object == 0 ? "" : "Type";
    text(Format.PLACE, type + "\n" + code + "\n" + code, ++lastId, reason(reason), idle ? 1 : 0);
    return event(Format.GO_PLACE, g, reason(reason), object, lastId, object);
  }

  /** Ends the trace now, and writes it. */
  public Path writeTo(Path file) throws IOException {
    event(Format.FINISH, Format.AT_EXIT);
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(Block.fileHeader());
      block.writeTo(out, 0);
    }
    return file;
  }
}
