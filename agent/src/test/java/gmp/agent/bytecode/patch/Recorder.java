package gmp.agent.bytecode.patch;

import java.util.ArrayList;
import java.util.List;

/** Hooks that write down their calls. */
public final class Recorder {
  static final List<String> NOTES = new ArrayList<>();

  private Recorder() {}

  public static void note(String what) {
    NOTES.add(what);
  }

  public static void enter() {
    note("enter");
  }

  public static void exit() {
    note("exit");
  }

  public static void operands(Object receiver, long first, int second) {
    note(receiver + " " + first + " " + second);
  }

  public static void argument(Object receiver, String text) {
    note(text);
  }

  public static void caught(Throwable thrown) {
    note(thrown.getMessage());
  }

  public static boolean isNegative(int value) {
    return value < 0;
  }

  public static int negate(int value) {
    return -value;
  }

  public static Object decorate(Object result, Object receiver) {
    return result + " of " + receiver;
  }

  public static long multiply(long first, int second) {
    return first * second;
  }

  public static int length(String text) {
    return text.length();
  }

  public static int lengthWithCaller(String text, Object caller) {
    return (text + caller).length();
  }
}
