package gmp.agent.bytecode.rewrite;

import gmp.agent.options.Preempt;
import java.util.BitSet;

/** Decides which checks each method gets, within HotSpot's and the class file's size limits. */
final class CheckPlanner {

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

  /** Whether checks are few, and each wakes by itself. Sysmon must then cover for bare code. */
  boolean isSparse() {
    return sysmonRetakes && loops;
  }

  /** Fills in each method's checks. Main prologues must be settled, since they take room. */
  void plan(ClassScan scan) {
    boolean sparse = isSparse();
    BitSet wantPrologue =
        !prologues ? new BitSet(0) : sparse ? scan.skim.branchingRecursions : dense(scan);
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      if (code == null) {
        continue;
      }
      if (loops && LoopChecks.mayLoop(code)) {
        new LoopChecks(scan, method, code, sysmonRetakes).place();
      }
      method.prologueCheck = wantPrologue.get(method.number) && !method.name.equals("<clinit>");
      method.sharesSite = !sparse;
      if (method.needsSplicing()) {
        trimToFit(method, code);
      }
    }
  }

  /** The methods that any recursion may need, or without loop checks all that a loop may. */
  private BitSet dense(ClassScan scan) {
    CallGraph calls = new CallGraph(scan);
    BitSet methods = new BitSet();
    for (int method = 0; method < scan.methods.length; method++) {
      methods.set(method, loops ? calls.mayRecurse(method) : !calls.isLeaf(method));
    }
    return methods;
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
