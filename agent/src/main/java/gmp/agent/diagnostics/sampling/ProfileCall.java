package gmp.agent.diagnostics.sampling;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.diagnostics.inspect.Stacks;
import gmp.agent.diagnostics.inspect.Tally;
import gmp.agent.diagnostics.inspect.Words;
import gmp.agent.diagnostics.sight.Activity;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.diagnostics.sight.Stack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code profile PID}. Each part has the samples since the last, so the agent keeps few. */
public final class ProfileCall implements Call, Sampler.Listener {
  private static final long PART_NANOS = 500_000_000;

  private record Key(
      Activity activity,
      String threads,
      Stack stack,
      String lock,
      String holder,
      @Nullable Stack holderStack) {}

  private final Sampler sampler;
  private boolean ended;

  // Guarded by this object's monitor.
  private Tally<Key> nanos = new Tally<>();
  private Profile part = new Profile();
  private final Suspects suspects = new Suspects();

  private ProfileCall(long length) {
    sampler = new Sampler(this, length);
  }

  /** Begins a profile of so many nanoseconds. */
  public static Call start(long length) {
    ProfileCall call = new ProfileCall(length);
    call.sampler.start();
    return call;
  }

  @Override
  public void charge(Sighting seen, @Nullable Sighting holder, long time) {
    Activity activity = seen.activity;
    nanos.add(
        new Key(
            activity,
            activity == Activity.RUNNING ? seen.thread.getName() : seen.namePattern(),
            seen.stack,
            activity.isContention() ? seen.waitsOn() : "",
            holder == null ? "" : holder.namePattern(),
            holder == null ? null : holder.stack),
        time);
    suspects.consider(seen, holder);
  }

  @Override
  public void covered(long time) {
    part.cover(time, 1);
  }

  @Override
  public byte @Nullable [] next() throws IOException, Refusal {
    if (ended) {
      return null;
    }
    ended = sampler.hasFinished();
    Tally<Key> samples;
    Profile ready;
    synchronized (this) {
      if (!ended && part.coveredNanos() < PART_NANOS) {
        return new byte[0];
      }
      samples = nanos;
      ready = part;
      nanos = new Tally<>();
      part = new Profile();
    }
    Map<Stack, List<Profile.Frame>> converted = new HashMap<>();
    for (Key key : samples.keys()) {
      List<Profile.Frame> stack = converted.computeIfAbsent(key.stack, ProfileCall::frames);
      List<Profile.Frame> held =
          key.holderStack == null
              ? List.of()
              : converted.computeIfAbsent(key.holderStack, ProfileCall::frames);
      ready
          .nanos()
          .add(
              new Profile.Place(key.activity, key.threads, stack, key.lock, key.holder, held),
              samples.of(key));
    }
    ready.setDeadlocks(ended ? suspects.deadlocks() : "");
    return ready.encode();
  }

  private static List<Profile.Frame> frames(Stack stack) {
    List<Profile.Frame> frames = new ArrayList<>();
    for (StackTraceElement frame : stack.frames()) {
      String file = Words.plain(Objects.requireNonNullElse(frame.getFileName(), "?"));
      frames.add(
          new Profile.Frame(
              Stacks.method(frame), file, frame.getLineNumber(), Stacks.isProgram(frame)));
    }
    return frames;
  }

  @Override
  public void close() {
    sampler.stop();
  }
}
