package gmp.agent.jdk.internal.misc;

/** The state of class data sharing. */
public final class CDS {
  private CDS() {}

  public static native boolean isDumpingArchive();
}
