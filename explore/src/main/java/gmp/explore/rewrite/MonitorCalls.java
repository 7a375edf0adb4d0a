package gmp.explore.rewrite;

import gmp.explore.control.Op;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Replaces the monitor instructions with calls. */
final class MonitorCalls extends Code {
  private final Role role;
  private final boolean hasThis;

  MonitorCalls(MethodVisitor next, Role role, boolean hasThis) {
    super(next);
    this.role = role;
    this.hasThis = hasThis;
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == Opcodes.MONITOREXIT) {
      hook(MONITORS, "exit", OBJECT);
    } else if (opcode != Opcodes.MONITORENTER) {
      super.visitInsn(opcode);
    } else if (role == Role.PROGRAM) {
      hook(MONITORS, "enter", OBJECT);
    } else if (role == Role.CONCURRENT) {
      pushSite(Op.LOCK, "", "synchronized", true);
      hook(MONITORS, "enterInJdk", OBJECT_AND_SITE);
    } else {
      if (role == Role.COLLECTION && hasThis) {
        super.visitVarInsn(Opcodes.ALOAD, 0);
        pushSite(Op.LOCK, "", "synchronized", true);
        hook(STEPS, "inReceiver", OBJECT_AND_SITE);
      }
      hook(MONITORS, "enterQuietly", OBJECT);
    }
  }

  /** A block's handler covers itself, which would retry a failed exit for ever. */
  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    if (type != null || !start.equals(handler)) {
      super.visitTryCatchBlock(start, end, handler, type);
    }
  }
}
