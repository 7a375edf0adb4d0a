package gmp.agent.launch;

import gmp.agent.bytecode.ClassFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Modifier;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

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
    ClassFile in = new ClassFile(classFile);
    for (int method = 0; method < in.methodCount(); method++) {
      if (Modifier.isNative(in.methodAccess(method))) {
        return classFile;
      }
    }
    return null;
  }
}
