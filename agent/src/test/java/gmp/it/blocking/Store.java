package gmp.it.blocking;

import java.io.IOException;
import java.util.function.BooleanSupplier;

/** Methods for {@code blocking} to match. Their callers decide how long they take. */
public class Store<T> {
  public static long read(BooleanSupplier ready, int depth) {
    long sum = depth > 0 ? read(ready, depth - 1) + 1 : 0;
    if (depth % 2 == 0) {
      spin(ready);
    }
    return sum;
  }

  static void fail() throws IOException {
    throw new IOException("no disk");
  }

  @SuppressWarnings("InfiniteRecursion")
  static int overflow(int depth) {
    return overflow(depth + 1) + 1;
  }

  /** Holds its P, unless a check or a system call lets it go. */
  static void spin(BooleanSupplier ready) {
    while (!ready.getAsBoolean()) {}
  }

  static native void unlinked();

  /** Its method's type variable is declared by another class. */
  class Shelf {
    T swap(T item, BooleanSupplier ready) {
      spin(ready);
      return item;
    }
  }

  interface Source {
    int next();
  }
}
