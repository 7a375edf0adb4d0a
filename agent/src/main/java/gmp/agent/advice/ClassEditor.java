package gmp.agent.advice;

import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.scaffold.TypeInitializer;
import net.bytebuddy.implementation.Implementation.Context;
import net.bytebuddy.implementation.auxiliary.AuxiliaryType;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.pool.TypePool;

/**
 * Maps a class file to a changed one. It adds no member, so the result can redefine a loaded class,
 * and methods that do not change keep their bytes.
 */
final class ClassEditor {
  private ClassEditor() {}

  static byte[] apply(AsmVisitorWrapper change, String className, byte[] bytes) {
    ClassReader in = new ClassReader(bytes);
    TypePool pool = new OneClassPool(className, in);
    TypeDescription type = pool.describe(className).resolve();
    ClassFileVersion version = ClassFileVersion.ofClassFile(bytes);
    boolean hasFrames = version.isAtLeast(ClassFileVersion.JAVA_V6);
    Context context =
        Context.Disabled.Factory.INSTANCE.make(
            type,
            new AuxiliaryType.NamingStrategy.Enumerating("gmp"),
            TypeInitializer.None.INSTANCE,
            version,
            version,
            hasFrames ? Context.FrameGeneration.GENERATE : Context.FrameGeneration.DISABLED);
    // The JVM ignores frames in a class older than Java 6, and ASM refuses to write them.
    int readerFlags = hasFrames ? 0 : ClassReader.SKIP_FRAMES;
    ClassWriter out = new ClassWriter(in, 0);
    in.accept(
        change.wrap(
            type,
            out,
            context,
            pool,
            type.getDeclaredFields(),
            type.getDeclaredMethods(),
            0,
            readerFlags),
        readerFlags);
    return out.toByteArray();
  }
}
