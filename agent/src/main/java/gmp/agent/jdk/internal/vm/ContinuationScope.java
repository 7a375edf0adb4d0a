package gmp.agent.jdk.internal.vm;

/** Names the continuations that a yield may leave. */
public final class ContinuationScope {
  private ContinuationScope() {}
}
