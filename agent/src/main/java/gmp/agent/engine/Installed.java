package gmp.agent.engine;

import gmp.agent.jdk.Internals;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.agent.options.Options;
import gmp.runtime.Config;
import gmp.runtime.M;
import gmp.runtime.Scheduler;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one engine, platform and scheduler of this JVM. Hooks are static methods, so this is how they
 * find them. Each is set once, after every patch is in place, and is then a constant to the JIT.
 */
public final class Installed {
  @Stable private static @Nullable JvmPlatform platform;
  @Stable private static @Nullable Scheduler scheduler;

  /** Set last. Until then hooks do nothing. */
  @Stable private static @Nullable Engine engine;

  private static @Nullable Instrumentation instrumentation;

  private Installed() {}

  /** Starts the scheduler, for an engine whose patches are in place. */
  public static void start(Engine patched, Instrumentation jvmti) {
    instrumentation = jvmti;
    Options options = patched.options();
    JvmPlatform jvm = patched.patched();
    jvm.armChecks(0); // Initializes the flag's class, which no G may be left to do.
    Internals.initialize(List.of(StartSampler.class));
    int procs = options.procs().orElse(jvm.usableCpus());
    Scheduler made =
        new Scheduler(
            new Config(procs, options.sliceNanos(), options.async(), options.maxThreads()), jvm);
    if (options.procs().isEmpty()) {
      made.procsUpdater().follow();
    }
    platform = jvm;
    scheduler = made;
    made.start();
    MainLaunch.expect(options.convert());
    engine = patched;
  }

  /** The running engine, or null while it is being installed. */
  @ForceInline
  public static @Nullable Engine engineOrNull() {
    return engine;
  }

  /** The running engine, for callers that can only be reached through one. */
  @ForceInline
  public static Engine engine() {
    return Objects.requireNonNull(engine);
  }

  /** The running engine's scheduler. */
  @ForceInline
  public static Scheduler scheduler() {
    return Objects.requireNonNull(scheduler);
  }

  /** What that scheduler runs on. */
  @ForceInline
  public static JvmPlatform platform() {
    return Objects.requireNonNull(platform);
  }

  /** For what is turned on after the start. */
  public static Instrumentation instrumentation() {
    return Objects.requireNonNull(instrumentation);
  }

  /** The M that the caller runs on, if any. Any thread may ask, at any time. */
  @ForceInline
  public static @Nullable M currentM() {
    return engine == null ? null : platform().currentM();
  }

  /** The fiber whose own code the caller is running, if any. Any thread may ask, at any time. */
  @ForceInline
  public static @Nullable ThreadFiber currentFiber() {
    Engine running = engine;
    return running == null ? null : running.currentFiber();
  }

  /** The fiber of a live thread that runs as a G. */
  @ForceInline
  public static @Nullable ThreadFiber fiberOf(Thread thread) {
    Engine running = engine;
    return running == null ? null : running.fiberOf(thread);
  }
}
