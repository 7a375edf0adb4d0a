package gmp.agent.engine;

import gmp.agent.jdk.internal.vm.annotation.Hidden;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A way to run the program's threads as Gs on this JVM: all that differs between two such ways. */
public abstract class Engine {
  protected final Options options;
  protected final ThreadPolicy policy;

  /** {@link Options#syscalls}, which every native call asks for, without the look-up. */
  @Stable public final boolean countsSyscalls;

  protected Engine(Options options) {
    this.options = options;
    this.policy = new ThreadPolicy(options);
    countsSyscalls = options.syscalls();
  }

  /** The options that the agent was given. */
  public final Options options() {
    return options;
  }

  /** The engine's name, as the {@code engine} option spells it. */
  public abstract String name();

  /**
   * Checks the internals that the engine needs. Changes nothing.
   *
   * @return loaded classes that must be retransformed although they have no edits
   * @throws gmp.agent.jdk.UnsupportedJdk naming what is missing
   */
  public abstract List<Class<?>> prepare(Instrumentation instrumentation);

  /** Called once the patches are in place. Returns what the scheduler is to run on. */
  protected abstract JvmPlatform patched();

  /** Whether the engine needs the CPU time of its OS threads, which delays the start a little. */
  public boolean readsOsUsage() {
    return !options.async();
  }

  /**
   * Makes the launcher's call of {@code main} G 1.
   *
   * @return whether the method has thereby run; if not, the caller goes on to run it
   */
  protected abstract boolean runMain(
      Class<?> owner, String descriptor, @Nullable Object receiver, String @Nullable [] args);

  /** The fiber of a live thread that runs as a G. */
  public abstract @Nullable ThreadFiber fiberOf(Thread thread);

  /** The fiber whose own code the caller is running. */
  public abstract @Nullable ThreadFiber currentFiber();

  /** Whether an OS thread is there only because of gmp, so that the program must not see it. */
  public abstract boolean isHidden(Thread osThread);

  /** The live platform threads that the JVM does not list, because they have no OS thread. */
  public List<Thread> unlistedThreads() {
    return List.of();
  }

  /** A thread that is no G has been unparked. */
  public void osThreadUnparked(@Nullable Object thread) {}

  /** The caller, which is no G, has come back from a park. */
  public void osThreadParked() {}

  /** The caller, which may be no G, is about to call native code outside the JDK. */
  public void beforeNative() {}

  /** Whether Gs keep their OS threads, so that the engine must hear from the program's code. */
  public boolean adoptsThreads() {
    return false;
  }

  /** The program's call of {@code Object.wait(long)}, where the JDK leaves no place for a hook. */
  @Hidden
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public void timedWait(Object monitor, long millis) throws InterruptedException {
    monitor.wait(millis);
  }

  /** Starts a daemon thread for {@code Gmp.go}, as cheaply as the engine can. */
  public void go(String name, Runnable task) {
    new GoroutineThread(name, task).start();
  }
}
