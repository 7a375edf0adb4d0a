package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.BitSet;

/**
 * One quick pass over a class, which finds the few methods that may need a check. Every method of a
 * program passes here, and whatever runs that often takes the JIT from the program's own code.
 */
final class Skim {
  /** The methods that have a loop, or cannot be seen at a glance to have none. */
  final BitSet mayLoop = new BitSet(0);

  /** See {@link Recursions#branching}. */
  final BitSet branchingRecursions;

  final boolean hasNative;

  private final ClassScan scan;
  private final Recursions recursions;

  Skim(ClassScan scan) {
    this.scan = scan;
    recursions = new Recursions(scan);
    int flags = 0;
    for (int method = 0; method < scan.methodCount(); method++) {
      flags |= scan.methodAccess(method);
      read(method);
    }
    hasNative = (flags & ACC_NATIVE) != 0;
    branchingRecursions = recursions.branching();
  }

  @DontInline
  private void read(int method) {
    int attribute = scan.codeAttribute(method);
    if (attribute < 0) {
      return;
    }
    int base = attribute + Code.HEADER_LENGTH;
    int length = scan.readInt(base - 4);
    boolean loops = false;
    for (int offset = 0; offset < length; ) {
      int opcode = scan.readByte(base + offset);
      if (Bytecodes.isCall(opcode)) {
        recursions.addCall(method, opcode, scan.readUnsignedShort(base + offset + 1));
      } else if (Bytecodes.isShortJump(opcode)) {
        loops |= scan.readShort(base + offset + 1) <= 0;
      } else {
        loops |= Bytecodes.isSwitch(opcode) || Bytecodes.isWideJump(opcode);
      }
      offset = Code.offsetAfter(scan, base, offset);
    }
    int row = base + length + 2;
    for (int left = scan.readUnsignedShort(row - 2); left > 0; left--, row += 8) {
      // The handler stands before the end of the code that it covers.
      loops |= scan.readUnsignedShort(row + 4) < scan.readUnsignedShort(row + 2);
    }
    if (loops) {
      mayLoop.set(method);
    }
  }
}
