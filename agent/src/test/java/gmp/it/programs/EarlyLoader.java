package gmp.it.programs;

import gmp.testing.Task;

/** A main class whose initializer sets a C library up. */
public final class EarlyLoader {
  static {
    OsState.load();
  }

  private EarlyLoader() {}

  public static void main(String[] args) throws InterruptedException {
    Task.start(() -> Thread.sleep(1)).join();
    System.out.println("sameOsThread=" + OsState.wasLoadedHere());
  }
}
