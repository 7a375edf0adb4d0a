package gmp.bench.workload;

/** The shortest program, for timing start-up. */
public final class Hello {
  private Hello() {}

  public static void main(String[] args) {
    System.out.println(Http.BODY); // A constant: no class is loaded for it.
  }
}
