package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.BitSet;

/**
 * Finds the recursions that can run for long without a loop. The stack's size bounds one that calls
 * itself once, so some method must do so twice. Every class passes here, so names are compared by
 * their constants.
 */
final class Recursions {
  private final ClassScan scan;
  private final int ownClass;
  private final Cycles cycles;

  /** By a name's constant, one more than the last method so named; by method, the one before. */
  private final char[] lastNamed;

  private final char[] earlierNamed;

  Recursions(ClassScan scan) {
    this.scan = scan;
    cycles = new Cycles(scan.methodCount());
    ownClass = scan.readUnsignedShort(scan.header + 2);
    lastNamed = new char[scan.getItemCount()];
    earlierNamed = new char[scan.methodCount()];
    for (int method = 0; method < earlierNamed.length; method++) {
      int name = scan.readUnsignedShort(scan.methodStart(method) + 2);
      earlierNamed[method] = lastNamed[name];
      lastNamed[name] = (char) (method + 1);
    }
  }

  @DontInline
  void addCall(int caller, int opcode, int constant) {
    int callee = callee(caller, opcode, constant);
    if (callee >= 0) {
      cycles.addCall(caller, callee);
    }
  }

  /** The methods with two calls that lead to a cycle in the class, or to their own signature. */
  BitSet branching() {
    int[] recursiveCalls = cycles.callsThatReachOne();
    BitSet methods = new BitSet(0);
    for (int method = 0; method < recursiveCalls.length; method++) {
      if (recursiveCalls[method] >= 2) {
        methods.set(method);
      }
    }
    return methods;
  }

  /** The method of this class that a call may reach, or -1. */
  private int callee(int caller, int opcode, int constant) {
    if (opcode == INVOKEDYNAMIC) {
      return -1;
    }
    int reference = scan.getItem(constant);
    int nameAndType = scan.getItem(scan.readUnsignedShort(reference + 2));
    int descriptor = scan.readUnsignedShort(nameAndType + 2);
    int method = lastNamed[scan.readUnsignedShort(nameAndType)] - 1;
    while (method >= 0 && scan.readUnsignedShort(scan.methodStart(method) + 4) != descriptor) {
      method = earlierNamed[method] - 1;
    }
    if (method < 0 || scan.readUnsignedShort(reference) == ownClass) {
      return method;
    }
    // A tree's node calls its own signature. So does any equals, but through a type of the JDK's.
    boolean dispatches = opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE;
    return method == caller && dispatches && !scan.className(reference).startsWith("java/")
        ? method
        : -1;
  }
}
