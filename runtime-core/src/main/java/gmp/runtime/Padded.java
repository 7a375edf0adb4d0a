package gmp.runtime;

/** Starts its subclass's fields a cache line in, so that two such objects never share one. */
@SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
abstract class Padded {
  /** HotSpot would put a subclass's field in the gap behind the header. */
  private int gap;

  private long p0, p1, p2, p3, p4, p5, p6;
}
