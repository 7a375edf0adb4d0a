package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import gmp.agent.bytecode.rewrite.ClassScan.Callee;

/**
 * The calls among one class's methods, which show where a recursion can pass.
 *
 * <p>A recursion either stays among calls that are bound to methods of this class, or leaves by an
 * open call: one whose target is elsewhere or can be overridden. So it meets a check if one stands
 * in every method that makes an open call, and in every method on a cycle of bound calls.
 */
final class CallGraph {

  private final ClassScan scan;
  private final boolean[] makesCall;
  private final boolean[] makesOpenCall;
  private final Cycles boundCalls;
  private final int[] recursiveCalls;

  CallGraph(ClassScan scan) {
    this.scan = scan;
    int count = scan.methods.length;
    makesCall = new boolean[count];
    makesOpenCall = new boolean[count];
    boundCalls = new Cycles(count);
    for (int method = 0; method < count; method++) {

      Code code = scan.methods[method].code;
      for (int i = 0; code != null && i < code.count; i++) {
        if (Bytecodes.isCall(code.opcode(i))) {
          addCall(method, code.opcode(i), scan.callee(code, i));
        }
      }
    }
    recursiveCalls = boundCalls.callsThatReachOne();
  }

  private void addCall(int method, int opcode, Callee callee) {

    makesCall[method] |= !(callee.harmless() && callee.name().equals("<init>"));
    if (callee.harmless() || makesOpenCall[method]) {
      return;
    }
    boolean ownClass = callee.owner().equals(scan.name);
    boolean dispatches = opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE;

    int target = ownClass ? scan.methodNumber(callee.name(), callee.descriptor()) : -1;
    if (target < 0
        || scan.methods[target].code == null
        || (dispatches && canBeOverridden(target))) {
      makesOpenCall[method] = true;
      boundCalls.forgetCalls(method);
    } else {
      boundCalls.addCall(method, target);
    }
  }

  private boolean canBeOverridden(int method) {
    return (scan.getAccess() & ACC_FINAL) == 0
        && !scan.methods[method].isAny(ACC_PRIVATE | ACC_FINAL);
  }

  /** Whether the method calls nothing, apart from harmless constructors such as Object's. */
  boolean isLeaf(int method) {
    return !makesCall[method];
  }

  /** Whether some recursion might meet no check unless this method has one. */
  boolean mayRecurse(int method) {
    return makesOpenCall[method] || recursiveCalls[method] > 0;
  }
}
