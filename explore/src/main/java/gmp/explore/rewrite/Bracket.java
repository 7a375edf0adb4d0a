package gmp.explore.rewrite;

import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** Runs some code before a method's body, and some after it however it ends. */
abstract class Bracket extends Code {
  private final Label start = new Label();
  private final Object[] locals;
  private final boolean hasFrames;

  /** The closing code may use {@code locals}, which are none or just {@code this}. */
  Bracket(MethodVisitor next, Object[] locals, boolean hasFrames) {
    super(next);
    this.locals = locals;
    this.hasFrames = hasFrames;
  }

  abstract void open();

  abstract void close();

  @Override
  public final void visitCode() {
    super.visitCode();
    open();
    super.visitLabel(start);
  }

  @Override
  public final void visitInsn(int opcode) {
    if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
      close();
    }
    super.visitInsn(opcode);
  }

  @Override
  public final void visitMaxs(int maxStack, int maxLocals) {
    Label handler = new Label();
    super.visitLabel(handler);
    super.visitTryCatchBlock(start, handler, handler, null);
    if (hasFrames) {
      super.visitFrame(
          Opcodes.F_FULL, locals.length, locals, 1, new Object[] {"java/lang/Throwable"});
    }
    close();
    emit(Opcodes.ATHROW);
    super.visitMaxs(maxStack, maxLocals);
  }
}
