package gmp.agent.diagnostics.trace;

import gmp.agent.diagnostics.inspect.Call;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The agent's side of {@code record}. Its reply is the trace, which the command writes, so the JVM
 * that is recorded touches no disk.
 */
public final class RecordCall implements Call {
  /** The call's name. Its one argument is nanoseconds; with none, it saves the flight recorder. */
  public static final String NAME = "record";

  private final Feed feed;

  /** Null if the trace is whole already. */
  private final @Nullable Session session;

  private final long deadline;
  private boolean more = true;

  /** Begins to record, or takes what the flight recorder holds. */
  public static Call open(List<String> arguments) throws Refusal {
    return new RecordCall(arguments);
  }

  private RecordCall(List<String> arguments) throws Refusal {
    if (arguments.isEmpty()) {
      Feed saved = FlightRecorder.save();
      if (saved == null) {
        throw new Refusal(
            "keeps no trace to save; give --seconds N, or start it with recorder=DURATION");
      }
      feed = saved;
      session = null;
      deadline = 0;
    } else {
      long nanos = Long.parseLong(arguments.get(0));
      feed = new Feed(Format.SIZE_LIMIT, FlightRecorder.heapAllowed());
      feed.endAfter(nanos);
      Session.prepare();
      session = Session.join(feed);
      deadline = System.nanoTime() + nanos;
    }
  }

  @Override
  public byte @Nullable [] next() throws IOException {
    if (!more) {
      return null;
    }
    if (session != null && (feed.isFinished() || System.nanoTime() - deadline >= 0)) {
      session.finish(feed, Format.ON_REQUEST);
    }
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    more = feed.writeTo(part, PART_BYTES);
    return part.toByteArray();
  }

  @Override
  public void close() {
    if (session != null) {
      session.leave(feed);
    }
  }
}
