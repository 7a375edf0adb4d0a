package gmp.agent.rewrite;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes one method with its prologue and checks. A loop's check goes between an instruction and
 * its label, so it has that instruction's frame, handlers and line. The prologue precedes every
 * label, so no jump repeats it and no handler covers it.
 */
final class CheckInjector extends MethodVisitor {
  private static final Object PLACED = new Object();

  private final ClassScan scan;
  private final MethodScan method;
  private final Code code;
  private final Label methodStart = new Label();
  private @Nullable Label bodyStart;
  private int nextInstruction;

  CheckInjector(MethodVisitor out, ClassScan scan, MethodScan method, Code code) {
    super(Opcodes.ASM9, out);
    this.scan = scan;
    this.method = method;
    this.code = code;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    super.visitLabel(methodStart);
    if (method.mainPrologue) {
      BridgeCalls.mainPrologue(mv, scan, method);
    }
    if (method.runPrologue) {
      BridgeCalls.threadBegins(mv);
    }
    if (method.prologueCheck) {
      BridgeCalls.check(mv);
    }
  }

  @Override
  public void visitLabel(Label label) {
    if (nextInstruction == 0) {
      bodyStart = label;
    }
    label.info = PLACED;
    super.visitLabel(label);
  }

  @Override
  public void visitLineNumber(int line, Label start) {
    super.visitLineNumber(line, overPrologue(start));
  }

  @Override
  public void visitLocalVariable(
      String name,
      String descriptor,
      @Nullable String signature,
      Label start,
      Label end,
      int local) {
    // The old verifier accepts a scope that ends inside an instruction, where ASM places no label.
    if (start.info != null && end.info != null) {
      super.visitLocalVariable(name, descriptor, signature, overPrologue(start), end, local);
    }
  }

  /** The first line and the parameters' scopes take in the prologue. */
  private Label overPrologue(Label start) {
    return start.equals(bodyStart) ? methodStart : start;
  }

  /**
   * Unknown attributes of the code would hold stale offsets, and ASM would hang them on the method.
   */
  @Override
  public void visitAttribute(Attribute attribute) {
    if (nextInstruction == 0) {
      super.visitAttribute(attribute);
    }
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(
        Math.max(maxStack, method.mainPrologue ? BridgeCalls.MAIN_PROLOGUE_STACK : 0), maxLocals);
  }

  private void beginInstruction() {
    if (method.loopChecks.get(nextInstruction++)) {
      BridgeCalls.check(mv);
    }
  }

  /** ASM reads goto_w as goto, and would go over the whole class again to widen it. */
  @Override
  public void visitJumpInsn(int opcode, Label target) {
    int original = code.opcode(nextInstruction);
    beginInstruction();
    super.visitJumpInsn(original, target);
  }

  @Override
  public void visitInsn(int opcode) {
    beginInstruction();
    super.visitInsn(opcode);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    beginInstruction();
    super.visitIntInsn(opcode, operand);
  }

  @Override
  public void visitVarInsn(int opcode, int local) {
    beginInstruction();
    super.visitVarInsn(opcode, local);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    beginInstruction();
    super.visitTypeInsn(opcode, type);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    beginInstruction();
    super.visitFieldInsn(opcode, owner, name, descriptor);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    beginInstruction();
    if (method.timedWaits && ThreadSites.isTimedWait(opcode, name, descriptor)) {
      BridgeCalls.timedWait(mv);
    } else {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    beginInstruction();
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
  }

  @Override
  public void visitLdcInsn(Object value) {
    beginInstruction();
    super.visitLdcInsn(value);
  }

  @Override
  public void visitIincInsn(int local, int increment) {
    beginInstruction();
    super.visitIincInsn(local, increment);
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... labels) {
    beginInstruction();
    super.visitTableSwitchInsn(min, max, otherwise, labels);
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] labels) {
    beginInstruction();
    super.visitLookupSwitchInsn(otherwise, keys, labels);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    beginInstruction();
    super.visitMultiANewArrayInsn(descriptor, dimensions);
  }
}
