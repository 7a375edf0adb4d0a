package gmp.it.programs;

/** Methods of {@code natives.c}, whose library the system property {@code natives} names. */
final class Natives {
  static {
    System.load(System.getProperty("natives"));
  }

  /** Bound by {@code RegisterNatives}; the rest are found by name. */
  static native int twice(int n);

  static native long osThread();

  /** Swaps a value in C's thread-local storage. */
  static native int swapPerThread(int value);

  static native void awaitGate();

  /** Lets one {@link #awaitGate} return. */
  static native void openGate();

  /** Sleeps, and returns how many threads were doing so as it began, the caller included. */
  static native int nap(int micros);

  static native void callBack(Runnable body);

  static native void callBackOnNewThread(Runnable body);

  static native Thread currentThread();

  synchronized native double sum(byte a, long b, float c, double d);

  /** Left without an implementation. */
  static native void missing();
}
