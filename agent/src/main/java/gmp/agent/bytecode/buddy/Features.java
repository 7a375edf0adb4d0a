package gmp.agent.bytecode.buddy;

import gmp.agent.base.Log;
import gmp.agent.options.Options;
import java.io.IOException;
import java.lang.instrument.Instrumentation;

/** Turns on instrumentation that is written with Byte Buddy, which is loaded only then. */
public final class Features {
  /** For {@code BootPackages.define}, which must precede any other use of this class. */
  public static final String FOLDER = "gmp/agent/bytecode/buddy/";

  private Features() {}

  /**
   * Installs a feature, or says why not. Call it after the rewriter has been registered, since that
   * leaves alone a class that already calls the bridge.
   *
   * @param name the simple name of a {@code Feature} in {@code gmp.agent.advice}
   */
  public static void install(String name, Options options, Instrumentation instrumentation) {
    try {
      AdviceLoader.feature(name).install(options, instrumentation);
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      Log.warn("cannot install " + name + ", so the program runs without it: " + e);
    }
  }
}
