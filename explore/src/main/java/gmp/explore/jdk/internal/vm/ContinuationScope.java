package gmp.explore.jdk.internal.vm;

/** The members of the JDK's class that the explorer uses. */
public class ContinuationScope {
  public ContinuationScope(String name) {}
}
