package gmp.explore.jdk;

import java.lang.invoke.MethodHandle;

/**
 * Wakes one thread through a pipe. Unlike a park, the wait ignores the thread's interrupt status
 * and leaves its state alone, and both of those belong to the program.
 */
public final class Baton {
  private static final Class<?> PIPES = Internals.type("sun.nio.ch.IOUtil");
  private static final MethodHandle MAKE = Internals.method(PIPES, "makePipe", boolean.class);
  private static final MethodHandle READ = Internals.method(PIPES, "drain1", int.class);
  private static final MethodHandle WRITE =
      Internals.method(PIPES, "write1", int.class, byte.class);

  private final int source;
  private final int sink;

  public Baton() {
    long ends = (long) Internals.call(MAKE, true);
    source = (int) (ends >>> 32);
    sink = (int) ends;
  }

  /** Ends one {@link #await}, now or later. */
  public void pass() {
    Internals.call(WRITE, sink, (byte) 0);
  }

  public void await() {
    while ((int) Internals.call(READ, source) != 1) {
      // A signal has interrupted the read.
    }
  }

  public void close() {
    Descriptors.closeForGood(Descriptors.of(source));
    Descriptors.closeForGood(Descriptors.of(sink));
  }
}
