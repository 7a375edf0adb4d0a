package gmp.agent.jdk.internal.misc;

/** The JDK's per-OS-thread caches of native buffers. */
public final class TerminatingThreadLocal {
  private TerminatingThreadLocal() {}

  public static native void threadTerminated();
}
