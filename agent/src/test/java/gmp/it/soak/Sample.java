package gmp.it.soak;

import java.util.stream.Stream;

/** What the process holds between two epochs, after a collection. */
record Sample(long heapKb, long residentKb, long osThreads, long descriptors, long goroutines) {
  static Sample parse(String line) {
    long[] n = Stream.of(line.split(" ")).mapToLong(Long::parseLong).toArray();
    return new Sample(n[0], n[1], n[2], n[3], n[4]);
  }

  @Override
  public String toString() {
    return heapKb + " " + residentKb + " " + osThreads + " " + descriptors + " " + goroutines;
  }
}
