package gmp.explore.rewrite;

import java.util.HashSet;
import java.util.Set;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;

/** Adds a hook before each backward jump, so that no loop can keep the OS thread to itself. */
final class LoopSteps extends Code {
  private final Set<Label> passed = new HashSet<>();
  private final String hook;

  LoopSteps(MethodVisitor next, Role role) {
    super(next);
    hook = role == Role.PROGRAM ? "loop" : "loopInJdk";
  }

  @Override
  public void visitLabel(Label label) {
    passed.add(label);
    super.visitLabel(label);
  }

  @Override
  public void visitJumpInsn(int opcode, Label label) {
    if (passed.contains(label)) {
      hook(STEPS, hook, "()V");
    }
    super.visitJumpInsn(opcode, label);
  }
}
