package gmp.agent.jdk;

/** This JDK lacks, or has changed, something that an engine needs. The message names it. */
public final class UnsupportedJdk extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnsupportedJdk(String what) {
    super(what);
  }
}
