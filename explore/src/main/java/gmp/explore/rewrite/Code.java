package gmp.explore.rewrite;

import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.DUP2;
import static net.bytebuddy.jar.asm.Opcodes.DUP2_X1;
import static net.bytebuddy.jar.asm.Opcodes.DUP_X2;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.POP2;

import gmp.explore.control.Op;
import gmp.explore.control.Site;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;

/** A method visitor that adds calls of hooks. It adds no branch, so stack map frames stay valid. */
abstract class Code extends MethodVisitor {
  static final int API = OpenedClassReader.ASM_API;
  static final String CONTROL = "gmp/explore/control/";
  static final String STEPS = CONTROL + "StepHooks";
  static final String MONITORS = CONTROL + "MonitorHooks";
  static final String CLASSES = CONTROL + "ClassHooks";
  static final String OBJECT = "(Ljava/lang/Object;)V";
  static final String OBJECT_AND_SITE = "(Ljava/lang/Object;I)V";
  static final String CLASS_AND_SITE = "(Ljava/lang/Class;I)V";

  /** The most that any added code pushes. */
  private static final int EXTRA_STACK = 4;

  Code(MethodVisitor next) {
    super(API, next);
  }

  final void hook(String owner, String name, String descriptor) {
    super.visitMethodInsn(INVOKESTATIC, owner, name, descriptor, false);
  }

  final void emit(int... opcodes) {
    for (int opcode : opcodes) {
      super.visitInsn(opcode);
    }
  }

  final void pushClass(String name) {
    super.visitLdcInsn(Type.getObjectType(name));
  }

  /** Registers a site, and pushes its number. */
  final void pushSite(Op op, String owner, String name, boolean inJdk) {
    int number = Site.register(op, owner, name, inJdk);
    if (number <= Short.MAX_VALUE) {
      super.visitIntInsn(Opcodes.SIPUSH, number);
    } else {
      super.visitLdcInsn(number);
    }
  }

  /** Pushes the reference that lies beneath {@code slots} slots, or null if that is too deep. */
  final void pushBeneath(int slots) {
    switch (slots) {
      case 0 -> emit(DUP);
      case 1 -> emit(DUP2, POP);
      case 2 -> emit(DUP2_X1, POP2, DUP_X2);
      default -> emit(Opcodes.ACONST_NULL);
    }
  }

  /** Pushes the default value of a type. */
  final void pushZero(String descriptor) {
    emit(
        switch (descriptor.charAt(0)) {
          case 'J' -> Opcodes.LCONST_0;
          case 'F' -> Opcodes.FCONST_0;
          case 'D' -> Opcodes.DCONST_0;
          case 'L', '[' -> Opcodes.ACONST_NULL;
          default -> Opcodes.ICONST_0;
        });
  }

  /** Whether a method of {@code Unsafe} or a {@code VarHandle} only reads. */
  static boolean onlyReads(String name) {
    return name.startsWith("get") && !name.startsWith("getAnd");
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(maxStack + EXTRA_STACK, maxLocals);
  }
}
