package gmp.agent.diagnostics.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.CreationSites;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code dump PID}: watches for a moment which threads start and end, and then takes the dump. */
public final class DumpCall implements Call {
  private static final long SPARE_NANOS = 1_000_000_000;

  private final long nanos;
  private final @Nullable Watch watch;
  private byte @Nullable [] text;
  private int sent;

  /** With no time to watch, the dump is taken at once. */
  public DumpCall(long nanos) {
    this.nanos = nanos;
    CreationSites.noteFor(SPARE_NANOS);
    watch = nanos == 0 ? null : new Watch();
  }

  @Override
  public byte @Nullable [] next() {
    if (watch != null && watch.nanos() < nanos) {
      CreationSites.noteFor(SPARE_NANOS);
      return new byte[0];
    }
    if (text == null) {
      text = GoroutineDump.take(watch).getBytes(UTF_8);
    }
    int from = sent;
    sent = Math.min(text.length, from + PART_BYTES);
    return from == sent ? null : Arrays.copyOfRange(text, from, sent);
  }
}
