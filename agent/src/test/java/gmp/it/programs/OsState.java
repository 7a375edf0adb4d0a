package gmp.it.programs;

/** Methods of {@code os-state.c}, whose library the system property {@code natives} names. */
final class OsState {
  private OsState() {}

  /** No initializer does this, since a thread cannot leave its M inside one. */
  static void load() {
    System.load(System.getProperty("natives"));
  }

  /** Whether the library's set-up code ran on the caller's OS thread. */
  static native boolean wasLoadedHere();

  /** Takes its time, and leaves an error code in C's thread-local storage. */
  static native void fail(int code, int micros);

  static native int lastError();

  static native int lowerPriority();
}
