package gmp.explore.rewrite;

import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Gives {@code Object.hashCode} a body. HotSpot lets a retransformation drop {@code native}. */
final class ObjectRewriter extends ClassVisitor {
  ObjectRewriter(ClassVisitor next) {
    super(Code.API, next);
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    if (!name.equals("hashCode")) {
      return super.visitMethod(access, name, descriptor, signature, exceptions);
    }
    Code code =
        new Code(super.visitMethod(access & ~Opcodes.ACC_NATIVE, name, descriptor, null, null)) {};
    code.visitCode();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.hook(Code.CONTROL + "IdentityHooks", "hash", "(Ljava/lang/Object;)I");
    code.emit(Opcodes.IRETURN);
    code.visitMaxs(0, 1);
    code.visitEnd();
    return null;
  }
}
