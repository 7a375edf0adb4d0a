package gmp.agent.bytecode.patch;

/** The class that the tests patch. It and the hooks write down what happens in {@link Recorder}. */
public class Subject {
  public static native long unlinked(long first, int second);

  public static native int derived();

  public static int source() {
    return 9;
  }

  public long add(long first, int second) {
    Recorder.note("add");
    return first + second;
  }

  public long add(String text) {
    return text.length();
  }

  /** Opens with a loop, and so with a stack map frame. */
  public static int countDown(int from) {
    while (from > 0) {
      from--;
    }
    return from;
  }

  public String choose(boolean first) {
    if (first) {
      return "first";
    }
    return "second";
  }

  public int parse(String text) {
    return Integer.parseInt(text);
  }

  public int parseOrZero(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      Recorder.note("caught");
      return 0;
    }
  }

  /** Has both kinds of switch, a wide instruction, and a frame with an object not yet made. */
  public String classify(String text) {
    int number = Integer.parseInt(text);
    switch (number) {
      case 1, 2, 3 -> number += Integer.parseInt(text);
      default -> number += 1000;
    }
    return switch (number) {
      case 4 -> new Error(Integer.parseInt(text) > 0 ? "two" : "less").getMessage();
      case 1007 -> "seven";
      default -> "other";
    };
  }

  public void exhaust() {
    throw new OutOfMemoryError("full");
  }

  public long callUnlinked() {
    return unlinked(1, 2);
  }

  @Override
  public String toString() {
    return "subject";
  }
}
