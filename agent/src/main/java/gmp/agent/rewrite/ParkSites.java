package gmp.agent.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import org.objectweb.asm.MethodVisitor;

/** Finds calls of the internal {@code Unsafe.park} and {@code unpark}, which know no G's permit. */
final class ParkSites {
  private static final String UNSAFE = "jdk/internal/misc/Unsafe";

  private ParkSites() {}

  static void mark(ClassScan scan) {
    if (!scan.mentionsMethodOf(UNSAFE)) {
      return;
    }
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      for (int i = 0; code != null && i < code.count; i++) {
        if (code.opcode(i) == INVOKEVIRTUAL) {
          ClassScan.Callee callee = scan.callee(code, i);
          method.parks |= isSite(INVOKEVIRTUAL, callee.owner(), callee.name(), callee.descriptor());
        }
      }
    }
  }

  private static boolean isSite(int opcode, String owner, String name, String descriptor) {
    return opcode == INVOKEVIRTUAL
        && owner.equals(UNSAFE)
        && ((name.equals("park") && descriptor.equals("(ZJ)V"))
            || (name.equals("unpark") && descriptor.equals("(Ljava/lang/Object;)V")));
  }

  /** A static call is as long as the virtual one, and takes the same operands. */
  static final class Redirector extends MethodVisitor {
    Redirector(MethodVisitor out) {
      super(ASM9, out);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (isSite(opcode, owner, name, descriptor)) {
        String withReceiver = "(L" + UNSAFE + ";" + descriptor.substring(1);
        super.visitMethodInsn(INVOKESTATIC, BridgeCalls.BRIDGE, name, withReceiver, false);
      } else {
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      }
    }
  }
}
