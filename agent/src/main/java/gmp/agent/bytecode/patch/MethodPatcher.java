package gmp.agent.bytecode.patch;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;

import gmp.agent.bytecode.patch.Hooks.Hook;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Applies edits to one method, keeping its stack map frames right without computing any. */
final class MethodPatcher extends MethodVisitor {
  private final ClassPatcher owner;
  private final List<Edit> edits;
  private final boolean isStatic;
  private final boolean isConstructor;
  private final String descriptor;
  private final Label start = new Label();
  private @Nullable Hook exitOnThrow;

  MethodPatcher(
      MethodVisitor out,
      ClassPatcher owner,
      List<Edit> edits,
      int access,
      String name,
      String descriptor) {
    super(ASM9, out);
    this.owner = owner;
    this.edits = edits;
    this.isStatic = (access & ACC_STATIC) != 0;
    this.isConstructor = name.equals("<init>");
    this.descriptor = descriptor;
  }

  @Override
  public void visitCode() {
    mv.visitCode();
    for (Edit edit : edits) {
      if (edit.kind == Edit.DIVERT) {
        divert(edit);
      } else if (edit.kind == Edit.AT_ENTRY) {
        loadOperands(edit.hook.arity);
        edit.hook.call(mv);
        owner.applied(edit);
      }
    }
    mv.visitLabel(start);
  }

  private void divert(Edit edit) {
    Label original = new Label();
    Type result = Type.getReturnType(descriptor);
    loadOperands(edit.hook.arity);
    edit.hook.call(mv);
    mv.visitJumpInsn(IFEQ, original);
    loadOperands(edit.second.arity);
    edit.second.callFor(mv, result);
    mv.visitInsn(result.getOpcode(IRETURN));
    mv.visitLabel(original);
    mv.visitFrame(F_SAME, 0, null, 0, null);
    // The original code may begin with a frame of its own.
    mv.visitInsn(NOP);
    owner.applied(edit);
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode >= IRETURN && opcode <= RETURN) {
      for (Edit edit : edits) {
        if (edit.kind == Edit.AT_RETURN) {
          loadOperands(opcode == RETURN ? edit.hook.arity : edit.hook.arity - 1);
          edit.hook.callFor(mv, Type.getReturnType(descriptor));
          owner.applied(edit);
        }
      }
    }
    mv.visitInsn(opcode);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String target, String name, String type, boolean onInterface) {
    Edit edit = owner.editOfCall(edits, target, name, type);
    if (edit != null) {
      owner.applied(edit);
    }
    if (edit == null || edit.kind == Edit.EXPECT_CALL) {
      mv.visitMethodInsn(opcode, target, name, type, onInterface);
      return;
    }
    if (edit.kind == Edit.REDIRECT) {
      if (edit.hook.arity > Type.getArgumentCount(type) + (opcode == INVOKESTATIC ? 0 : 1)) {
        mv.visitVarInsn(ALOAD, 0);
      }
      edit.hook.callFor(mv, Type.getReturnType(type));
      return;
    }
    loadOperands(edit.hook.arity);
    edit.hook.call(mv);
    mv.visitMethodInsn(opcode, target, name, type, onInterface);
    if (edit.kind != Edit.BEFORE_CALL) {
      edit.second.call(mv);
      exitOnThrow = edit.second;
    }
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    if (exitOnThrow != null && !isConstructor) {
      beginHandler("java/lang/Throwable");
      exitOnThrow.call(mv);
      mv.visitInsn(ATHROW);
    }
    for (Edit edit : edits) {
      if (edit.kind == Edit.ON_FULL_HEAP) {
        beginHandler("java/lang/OutOfMemoryError");
        edit.hook.call(mv);
        mv.visitInsn(RETURN);
        owner.applied(edit);
      }
    }
    mv.visitMaxs(maxStack + (Type.getArgumentsAndReturnSizes(descriptor) >> 2) + 1, maxLocals);
  }

  /** Covers all the code so far. It is declared last, so the method's own handlers come first. */
  private void beginHandler(String caught) {
    Label handler = new Label();
    mv.visitTryCatchBlock(start, handler, handler, caught);
    mv.visitLabel(handler);
    mv.visitFrame(F_FULL, 0, null, 1, new Object[] {caught});
  }

  /** Loads the first {@code count} of the method's receiver and arguments. */
  private void loadOperands(int count) {
    int slot = 0;
    int left = count;
    if (!isStatic && left > 0) {
      mv.visitVarInsn(ALOAD, slot++);
      left--;
    }
    Type[] arguments = Type.getArgumentTypes(descriptor);
    for (int i = 0; i < left; i++) {
      mv.visitVarInsn(arguments[i].getOpcode(ILOAD), slot);
      slot += arguments[i].getSize();
    }
  }
}
