package gmp.agent.bytecode.buddy;

import gmp.agent.options.Options;
import java.lang.instrument.Instrumentation;

/** Instrumentation that an option turns on. Each has a public constructor with no parameters. */
public interface Feature {
  /** Called once, on a thread that may load classes. */
  void install(Options options, Instrumentation instrumentation);
}
