package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import gmp.agent.bytecode.rewrite.ClassScan.Callee;
import java.util.Arrays;

/**
 * The calls among one class's methods, which show where a recursion can pass.
 *
 * <p>A recursion either stays among calls that are bound to methods of this class, or leaves by an
 * open call: one whose target is elsewhere or can be overridden. So it meets a check if one stands
 * in every method that makes an open call, and in every method on a cycle of bound calls.
 */
final class CallGraph {
  private static final int[] NONE = {};

  private final ClassScan scan;
  private final boolean[] makesCall;
  private final boolean[] makesOpenCall;
  private final boolean[] callsOwnSignature;
  private final boolean[] reachesCycle;
  private final int[][] boundCallees;

  CallGraph(ClassScan scan) {
    this.scan = scan;
    int count = scan.methods.length;
    makesCall = new boolean[count];
    makesOpenCall = new boolean[count];
    callsOwnSignature = new boolean[count];
    reachesCycle = new boolean[count];
    boundCallees = new int[count][];
    for (int method = 0; method < count; method++) {
      boundCallees[method] = NONE;
      Code code = scan.methods[method].code;
      for (int i = 0; code != null && i < code.count; i++) {
        if (Bytecodes.isCall(code.opcode(i))) {
          addCall(method, code.opcode(i), scan.callee(code, i));
        }
      }
      reachesCycle[method] = !makesOpenCall[method] && boundCallees[method].length > 0;
    }
    clearAcyclicMethods();
  }

  private void addCall(int method, int opcode, Callee callee) {
    MethodScan caller = scan.methods[method];
    makesCall[method] |= !(callee.harmless() && callee.name().equals("<init>"));
    if (callee.harmless()) {
      return;
    }
    boolean ownClass = callee.owner().equals(scan.name);
    boolean dispatches = opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE;
    callsOwnSignature[method] |=
        (ownClass || dispatches)
            && callee.name().equals(caller.name)
            && callee.descriptor().equals(caller.descriptor);
    if (makesOpenCall[method]) {
      return;
    }
    int target = ownClass ? scan.methodNumber(callee.name(), callee.descriptor()) : -1;
    if (target < 0
        || scan.methods[target].code == null
        || (dispatches && canBeOverridden(target))) {
      makesOpenCall[method] = true;
    } else {
      int known = boundCallees[method].length;
      boundCallees[method] = Arrays.copyOf(boundCallees[method], known + 1);
      boundCallees[method][known] = target;
    }
  }

  private boolean canBeOverridden(int method) {
    return (scan.getAccess() & ACC_FINAL) == 0
        && !scan.methods[method].isAny(ACC_PRIVATE | ACC_FINAL);
  }

  /**
   * Peels off methods whose callees are all accounted for, until only cycles and callers remain.
   */
  private void clearAcyclicMethods() {
    for (boolean progress = true; progress; ) {
      progress = false;
      // Backwards, because callees tend to follow their callers.
      for (int method = reachesCycle.length - 1; method >= 0; method--) {
        if (reachesCycle[method] && !anyReachesCycle(boundCallees[method])) {
          reachesCycle[method] = false;
          progress = true;
        }
      }
    }
  }

  private boolean anyReachesCycle(int[] methods) {
    for (int method : methods) {
      if (reachesCycle[method]) {
        return true;
      }
    }
    return false;
  }

  /** Whether the method calls nothing, apart from harmless constructors such as Object's. */
  boolean isLeaf(int method) {
    return !makesCall[method];
  }

  /** Whether some recursion might meet no check unless this method has one. */
  boolean mayRecurse(int method) {
    return makesOpenCall[method] || reachesCycle[method];
  }

  /** Whether the class itself shows signs of a recursion through the method. */
  boolean looksRecursive(int method) {
    return callsOwnSignature[method] || reachesCycle[method];
  }
}
