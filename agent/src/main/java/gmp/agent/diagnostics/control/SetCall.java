package gmp.agent.diagnostics.control;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.engine.Installed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code set PID}. A change may stop the world or load Byte Buddy, so it has a thread of its own.
 */
public final class SetCall implements Call, Runnable {
  public static final String NAME = "set";

  private final List<String> pairs;
  private volatile boolean done;
  private volatile @Nullable String refusal;

  private SetCall(List<String> pairs) {
    this.pairs = pairs;
  }

  /** Begins to apply the pairs. */
  public static Call start(List<String> pairs) {
    SetCall call = new SetCall(pairs);
    Installed.platform().newThread("gmp-set", null, call).launch();
    return call;
  }

  @Override
  public void run() {
    try {
      Settings.set(pairs);
    } catch (IllegalArgumentException e) {
      refusal = "has changed nothing: " + e.getMessage();
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      refusal = "could not apply every pair: " + e;
    } finally {
      done = true;
    }
  }

  @Override
  public byte @Nullable [] next() throws Refusal {
    if (!done) {
      return new byte[0];
    }
    String why = refusal;
    if (why != null) {
      throw new Refusal(why);
    }
    return null;
  }
}
