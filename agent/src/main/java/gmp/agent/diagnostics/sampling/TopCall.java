package gmp.agent.diagnostics.sampling;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.diagnostics.inspect.CreationSites;
import gmp.agent.diagnostics.sight.OsThreads;
import gmp.agent.diagnostics.sight.Sighting;
import gmp.agent.engine.Engine;
import gmp.agent.jdk.OsUsage;
import org.jspecify.annotations.Nullable;

/** {@code top PID}. Each part is the text of one screen, about the time since the last. */
public final class TopCall implements Call, Sampler.Listener {
  private static final long INTERVAL_NANOS = 1_000_000_000;
  private static final long NOTE_SITES_NANOS = 2 * INTERVAL_NANOS;

  private final Engine engine;
  private final Sampler sampler = new Sampler(this, Long.MAX_VALUE / 2);
  private Roll roll = Roll.call();
  private long interval = INTERVAL_NANOS;

  /** Guarded by this object's monitor. */
  private Window window = new Window();

  private TopCall(Engine engine) {
    this.engine = engine;
  }

  /** Begins to watch. */
  public static Call start(Engine engine) {
    CreationSites.noteFor(NOTE_SITES_NANOS);
    TopCall call = new TopCall(engine);
    call.sampler.start();
    return call;
  }

  @Override
  public void charge(Sighting seen, @Nullable Sighting holder, long nanos) {
    window.charge(seen, holder, nanos);
  }

  @Override
  public void covered(long nanos) {
    window.nanos += nanos;
  }

  @Override
  public byte @Nullable [] next() throws Refusal {
    if (sampler.hasFinished()) {
      return null;
    }
    CreationSites.noteFor(NOTE_SITES_NANOS);
    Window full;
    synchronized (this) {
      if (window.nanos < interval) {
        return new byte[0];
      }
      full = window;
      window = new Window();
    }
    long cpuBefore = OsThreads.cpuNanos(OsUsage.CALLER);
    Roll earlier = roll;
    roll = Roll.call();
    String screen = new TopScreen(full, earlier, roll).render(engine);
    // With very many threads, a screen is dear enough to be made less often.
    long cost = OsThreads.cpuNanos(OsUsage.CALLER) - cpuBefore;
    interval = Math.min(Math.max(INTERVAL_NANOS, cost * Sampler.THRIFT), 5 * INTERVAL_NANOS);
    return screen.getBytes(UTF_8);
  }

  @Override
  public void close() {
    sampler.stop();
  }
}
