package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.V1_6;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/**
 * Writes a class with the changes that its scanned methods are marked for. {@link ClassSplicer}
 * does the common ones, and ASM then the few that need new frames or methods.
 */
final class ClassRewriter extends ClassVisitor {
  private final ClassScan scan;
  private int nextMethod;

  private ClassRewriter(ClassWriter out, ClassScan scan) {
    super(ASM9, out);
    this.scan = scan;
  }

  /** Null if no method is marked. */
  static byte @Nullable [] rewrite(ClassScan scan) {
    byte[] spliced = ClassSplicer.splice(scan);
    for (MethodScan method : scan.methods) {
      if (method.wrapNative || method.mainPrologue) {
        ClassReader in = new ClassReader(spliced);
        ClassWriter out = new NonLoadingWriter(in);
        // The JVM ignores frames in a class older than Java 6, and ASM refuses to write them.
        in.accept(new ClassRewriter(out, scan), scan.version < V1_6 ? ClassReader.SKIP_FRAMES : 0);
        return out.toByteArray();
      }
    }
    return spliced == scan.file ? null : spliced;
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodScan method = scan.methods[nextMethod++];
    if (method.wrapNative) {
      int hidden = ACC_PRIVATE | ACC_SYNTHETIC | ACC_NATIVE | (access & ACC_STATIC);
      super.visitMethod(hidden, AppTransformer.NATIVE_PREFIX + name, descriptor, null, null)
          .visitEnd();
      MethodVisitor wrapper =
          super.visitMethod(access & ~ACC_NATIVE, name, descriptor, signature, exceptions);
      return new MethodVisitor(ASM9, wrapper) {
        @Override
        public void visitEnd() {
          BridgeCalls.nativeWrapper(wrapper, scan, method);
          super.visitEnd();
        }
      };
    }
    // Handed its own writer, ASM copies a method's bytes without parsing them.
    MethodVisitor out = super.visitMethod(access, name, descriptor, signature, exceptions);
    return method.mainPrologue ? new MainPrologue(out, scan, method) : out;
  }

  private static final class NonLoadingWriter extends ClassWriter {
    NonLoadingWriter(ClassReader original) {
      super(original, 0);
    }

    @Override
    protected String getCommonSuperClass(String first, String second) {
      throw new IllegalStateException("a frame would have to be computed");
    }
  }
}
