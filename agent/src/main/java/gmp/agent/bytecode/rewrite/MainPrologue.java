package gmp.agent.bytecode.rewrite;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes a {@code main} with the prologue that runs it as G 1, before every label. */
final class MainPrologue extends MethodVisitor {
  private final ClassScan owner;
  private final MethodScan main;
  private final Label methodStart = new Label();
  private final Label bodyStart = new Label();

  MainPrologue(MethodVisitor out, ClassScan owner, MethodScan main) {
    super(Opcodes.ASM9, out);
    this.owner = owner;
    this.main = main;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    super.visitLabel(methodStart);
    BridgeCalls.mainPrologue(mv, owner, main);
    super.visitLabel(bodyStart);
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
    super.visitLocalVariable(name, descriptor, signature, overPrologue(start), end, local);
  }

  /** The first line and the parameters' scopes take in the prologue. */
  private Label overPrologue(Label start) {
    return start.getOffset() == bodyStart.getOffset() ? methodStart : start;
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(Math.max(maxStack, BridgeCalls.MAIN_PROLOGUE_STACK), maxLocals);
  }
}
