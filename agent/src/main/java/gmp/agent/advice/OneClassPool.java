package gmp.agent.advice;

import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;

/**
 * Describes one class, and any other by its name alone. To find the others it would have to run the
 * program's class loader inside a transformer, and a class that a signature names may not exist.
 */
final class OneClassPool extends TypePool.Default {
  private final String className;

  OneClassPool(String className, ClassReader classFile) {
    super(
        new CacheProvider.Simple(),
        ClassFileLocator.Simple.of(className, withoutGenerics(classFile)),
        ReaderMode.FAST);
    this.className = className;
  }

  @Override
  protected Resolution doDescribe(String name) {
    return name.equals(className)
        ? super.doDescribe(name)
        : new Resolution.Simple(new TypeDescription.Latent(name, Opcodes.ACC_PUBLIC, null));
  }

  /** A type variable may be declared by an enclosing class, which this pool cannot read. */
  private static byte[] withoutGenerics(ClassReader classFile) {
    ClassWriter out = new ClassWriter(0);
    classFile.accept(
        new ClassVisitor(Opcodes.ASM9, out) {
          @Override
          public void visit(
              int version,
              int access,
              String name,
              @Nullable String signature,
              @Nullable String superName,
              String @Nullable [] interfaces) {
            super.visit(version, access, name, null, superName, interfaces);
          }

          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return super.visitMethod(access, name, descriptor, null, exceptions);
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return out.toByteArray();
  }
}
