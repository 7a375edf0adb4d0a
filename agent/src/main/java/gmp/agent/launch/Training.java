package gmp.agent.launch;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Keeps the program's classes that have native methods out of an AOT cache. Wrapping such a method
 * adds another, which is possible only as the class loads, and a cached class loads before gmp.
 */
final class Training implements ClassFileTransformer {
  private final ClassLoader system = ClassLoader.getSystemClassLoader();

  private Training() {}

  static void keepOutNativeClasses(Instrumentation instrumentation) {
    instrumentation.addTransformer(new Training());
  }

  /** The JVM archives no class that a transformer has answered for, even with the same bytes. */
  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader != system || redefined != null) {
      return null;
    }
    NativeFinder finder = new NativeFinder();
    new ClassReader(classFile).accept(finder, ClassReader.SKIP_CODE);
    return finder.found ? classFile : null;
  }

  private static final class NativeFinder extends ClassVisitor {
    boolean found;

    NativeFinder() {
      super(Opcodes.ASM9);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      found |= (access & Opcodes.ACC_NATIVE) != 0;
      return null;
    }
  }
}
