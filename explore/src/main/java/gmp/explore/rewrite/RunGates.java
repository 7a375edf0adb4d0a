package gmp.explore.rewrite;

import gmp.explore.control.Host;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Opens each {@code run} method with {@link Host#takesOver}, since any may be a thread's. */
final class RunGates extends ClassVisitor {
  private boolean hasFrames;
  private boolean changed;

  private RunGates(ClassVisitor next) {
    super(Code.API, next);
  }

  /** Null if the class has no such method. */
  static byte @Nullable [] add(byte[] bytes) {
    ClassReader reader = OpenedClassReader.of(bytes, true);
    ClassWriter writer = new ClassWriter(reader, 0);
    RunGates gates = new RunGates(writer);
    reader.accept(gates, 0);
    return gates.changed ? writer.toByteArray() : null;
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    hasFrames = (version & 0xffff) >= Opcodes.V1_6;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!name.equals("run") || !descriptor.equals("()V") || (access & Opcodes.ACC_STATIC) != 0) {
      return code;
    }
    return new Code(code) {
      @Override
      public void visitCode() {
        super.visitCode();
        changed = true;
        Label body = new Label();
        super.visitVarInsn(Opcodes.ALOAD, 0);
        hook(CONTROL + "Host", "takesOver", "(Ljava/lang/Object;)Z");
        super.visitJumpInsn(Opcodes.IFEQ, body);
        emit(Opcodes.RETURN);
        super.visitLabel(body);
        if (hasFrames) {
          super.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        }
        // The method's own first instruction may have a frame too.
        emit(Opcodes.NOP);
      }
    };
  }
}
