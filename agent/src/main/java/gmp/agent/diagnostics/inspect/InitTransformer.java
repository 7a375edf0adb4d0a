package gmp.agent.diagnostics.inspect;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import gmp.agent.base.Log;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/**
 * Makes the program's class initializers call {@link InitTrace}. It must come after the rewriter,
 * which leaves alone a class that already calls the bridge.
 */
public final class InitTransformer implements ClassFileTransformer {
  private static final String BRIDGE = "java/lang/GmpBridge";

  private final ClassLoader platformLoader = ClassLoader.getPlatformClassLoader();

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (loader == null || loader == platformLoader || redefined != null) {
      return null;
    }
    try {
      ClassReader in = new ClassReader(bytes);
      String className = in.getClassName().replace('/', '.');
      if (className.startsWith("jdk.")) {
        return null;
      }
      ClassWriter out = new ClassWriter(in, 0);
      Finder finder = new Finder(out, className);
      in.accept(finder, 0);
      return finder.found ? out.toByteArray() : null;
    } catch (RuntimeException e) {
      Log.detail("the initializer of " + name + " is not timed: " + e);
      return null;
    }
  }

  private static final class Finder extends ClassVisitor {
    private final String className;
    boolean found;

    Finder(ClassWriter out, String className) {
      super(ASM9, out);
      this.className = className;
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      MethodVisitor out = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (!name.equals("<clinit>")) {
        return out;
      }
      found = true;
      return new Timing(out, className);
    }
  }

  private static final class Timing extends MethodVisitor {
    private final String className;

    Timing(MethodVisitor out, String className) {
      super(ASM9, out);
      this.className = className;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      call("enterInitializer");
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == RETURN) {
        call("exitInitializer");
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(maxStack + 1, maxLocals);
    }

    private void call(String hook) {
      mv.visitLdcInsn(className);
      mv.visitMethodInsn(INVOKESTATIC, BRIDGE, hook, "(Ljava/lang/String;)V", false);
    }
  }
}
