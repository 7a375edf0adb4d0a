package gmp.agent.bytecode.rewrite;

import gmp.agent.options.Preempt;
import java.util.BitSet;

/** Decides which checks each method gets, within HotSpot's and the class file's size limits. */
final class CheckPlanner {
  /** HotSpot's MaxInlineSize, for a call that is not hot. */
  private static final int INLINE_LIMIT = 35;

  /** HotSpot's FreqInlineSize, for a call that is. */
  private static final int HOT_INLINE_LIMIT = 325;

  /** HotSpot's HugeMethodLimit: a longer method is never compiled. */
  static final int COMPILE_LIMIT = 8_000;

  private final boolean prologues;
  private final boolean loops;
  private final boolean sysmonRetakes;

  CheckPlanner(Preempt preempt, boolean sysmonRetakes) {
    prologues = preempt == Preempt.ALL || preempt == Preempt.CALLS;
    loops = preempt == Preempt.ALL || preempt == Preempt.LOOPS;
    this.sysmonRetakes = sysmonRetakes;
  }

  /** Fills in each method's checks. Main prologues must be settled, since they take room. */
  void plan(ClassScan scan) {
    CallGraph calls = prologues ? new CallGraph(scan) : null;
    for (int number = 0; number < scan.methods.length; number++) {
      MethodScan method = scan.methods[number];
      Code code = method.code;
      if (code == null) {
        continue;
      }
      if (loops && LoopChecks.mayLoop(code)) {
        new LoopChecks(scan, code, method.loopChecks, sysmonRetakes, prologues).place();
      }
      if (calls != null && !method.name.equals("<clinit>")) {
        method.prologueCheck = needsPrologueCheck(calls, number, code, method.loopChecks);
      }
      if (method.needsSplicing()) {
        trimToFit(method, code);
      }
    }
  }

  private boolean needsPrologueCheck(CallGraph calls, int method, Code code, BitSet loopChecks) {
    if (!loops) { // Prologues must then serve their callers' loops too.
      return !calls.isLeaf(method);
    } else if (!calls.mayRecurse(method)) {
      return false;
    } else if (!sysmonRetakes || calls.looksRecursive(method)) {
      return true;
    }
    int without = code.lengthWith(0, loopChecks);
    int with = code.lengthWith(BridgeCalls.CHECK_LENGTH, loopChecks);
    return !(without <= INLINE_LIMIT && with > INLINE_LIMIT)
        && !(without <= HOT_INLINE_LIMIT && with > HOT_INLINE_LIMIT);
  }

  /** Drops loop checks from the front, since outer loops end last, and then the prologue's. */
  private static void trimToFit(MethodScan method, Code code) {
    int main = method.mainPrologue ? BridgeCalls.MAX_MAIN_PROLOGUE_LENGTH : 0;
    int limit = code.length <= COMPILE_LIMIT ? COMPILE_LIMIT : Code.MAX_LENGTH;
    int prologue = main + method.splicedPrologueLength();
    BitSet checks = method.loopChecks;
    while (code.lengthWith(prologue, checks) > limit || !code.jumpsReachWith(checks)) {
      if (checks.isEmpty()) {
        method.prologueCheck = false;
        return;
      }
      checks.clear(checks.nextSetBit(0));
    }
  }
}
