package gmp.agent.jdk;

/** The native libraries of the JDK itself. */
public final class BootLibraries {
  /** {@code jdk.internal.loader.BootLoader}. */
  public interface Loader {
    void loadLibrary(String name);

    Object getNativeLibraries();
  }

  /** {@code jdk.internal.loader.NativeLibraries}. */
  public interface Symbols {
    long find(Object libraries, String name);
  }

  private static final Loader LOADER =
      Accessor.bind(Loader.class, Internals.type("jdk.internal.loader.BootLoader"));
  private static final Symbols SYMBOLS =
      Accessor.bind(Symbols.class, Internals.type("jdk.internal.loader.NativeLibraries"));

  private BootLibraries() {}

  static void load(String name) {
    LOADER.loadLibrary(name);
  }

  /** A symbol's address, or zero. Outside Windows this covers the JVM, on which they depend. */
  static long find(String symbol) {
    return SYMBOLS.find(LOADER.getNativeLibraries(), symbol);
  }
}
