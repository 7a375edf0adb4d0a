package gmp.agent.bytecode.rewrite;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.Arrays;

/** Calls among one class's methods, which are numbered, and the cycles that they form. */
final class Cycles {
  private static final int[] NONE = {};

  private final int[][] callees;

  Cycles(int methods) {
    callees = new int[methods][];
    Arrays.fill(callees, NONE);
  }

  @DontInline
  void addCall(int caller, int callee) {
    int known = callees[caller].length;
    callees[caller] = Arrays.copyOf(callees[caller], known + 1);
    callees[caller][known] = callee;
  }

  void forgetCalls(int caller) {
    callees[caller] = NONE;
  }

  /** For each method, how many of its calls lead to a cycle. */
  int[] callsThatReachOne() {
    int[] reaching = new int[callees.length];
    for (int method = 0; method < callees.length; method++) {
      reaching[method] = callees[method].length;
    }
    // Peels off the methods whose calls all end, until only cycles and their callers remain.
    for (boolean progress = true; progress; ) {
      progress = false;
      // Backwards, because callees tend to follow their callers.
      for (int method = callees.length - 1; method >= 0; method--) {
        if (reaching[method] > 0) {
          int left = 0;
          for (int callee : callees[method]) {
            left += reaching[callee] > 0 ? 1 : 0;
          }
          reaching[method] = left;
          progress |= left == 0;
        }
      }
    }
    return reaching;
  }
}
