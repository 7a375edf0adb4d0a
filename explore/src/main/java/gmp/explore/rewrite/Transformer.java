package gmp.explore.rewrite;

import gmp.explore.control.Frames;
import gmp.explore.control.Host;
import gmp.explore.control.ProgramClass;
import gmp.explore.control.StepHooks;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Method;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Picks the rewriter for each class that the JVM loads, or had loaded before the explorer. */
public final class Transformer implements ClassFileTransformer {
  private static final String OBJECT = "java/lang/Object";

  private final Consumer<String> giveUp;

  /** The JDK's classes that have been rewritten, and those of them that were at their loading. */
  private final Set<String> rewritten = new HashSet<>();

  private final Set<String> rewrittenAtLoad = new HashSet<>();

  private Transformer(Consumer<String> giveUp) {
    this.giveUp = giveUp;
  }

  /**
   * Starts rewriting.
   *
   * @param main what the launcher is to call in place of the program's {@code main}
   * @param giveUp hears of a class that cannot be rewritten
   */
  public static void install(Instrumentation instrumentation, Method main, Consumer<String> giveUp)
      throws UnmodifiableClassException {
    MainHooks.replaceWith(main);
    Transformer transformer = new Transformer(giveUp);
    // What this loads, the transformer needs before it can look at any class.
    List<Class<?>> missed = transformer.missed(instrumentation);
    instrumentation.addTransformer(transformer, true);
    // The JVM calls no transformer for a class that a transformer loads, hence the rounds.
    for (; !missed.isEmpty(); missed = transformer.missed(instrumentation)) {
      instrumentation.retransformClasses(missed.toArray(new Class<?>[0]));
    }
  }

  private List<Class<?>> missed(Instrumentation instrumentation) {
    List<Class<?>> missed = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      String name = type.getName().replace('.', '/');
      if (!isProgram(type.getModule())
          && (name.equals(OBJECT)
              || JdkAdvice.CLASSES.contains(name)
              || Role.mattersEarly(name)
              || (Host.NEEDED && Thread.class.isAssignableFrom(type)))
          && instrumentation.isModifiableClass(type)
          && markRewritten(name, false)) {
        missed.add(type);
      }
    }
    return missed;
  }

  private synchronized boolean markRewritten(String name, boolean atLoad) {
    if (atLoad) {
      rewrittenAtLoad.add(name);
    }
    return rewritten.add(name);
  }

  private synchronized boolean wasRewrittenAtLoad(String name) {
    return rewrittenAtLoad.contains(name);
  }

  static boolean isProgram(Module module) {
    return module.getClassLoader() != null
        && !(module.isNamed() && Frames.isJdkModule(module.getName()));
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      ProtectionDomain domain,
      byte[] bytes) {
    if (name != null && name.startsWith("gmp/") && loader == null) {
      return null;
    }
    StepHooks.seal();
    try {
      byte[] rewritten = rewrite(module, loader, name, loaded == null, bytes);
      byte[] gated = Host.NEEDED ? RunGates.add(rewritten == null ? bytes : rewritten) : null;
      return gated == null ? rewritten : gated;
    } catch (RuntimeException | LinkageError e) {
      // The JVM would discard the exception, and run the class out of control.
      giveUp.accept("class " + name + ", which cannot be rewritten (" + e + ")");
      return null;
    } finally {
      StepHooks.unseal();
    }
  }

  private byte @Nullable [] rewrite(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      boolean atLoad,
      byte[] bytes) {
    if (loader != null && isProgram(module)) {
      return MainHooks.isLaunching() ? rewriteProgram(loader, bytes) : null;
    }
    return name == null || name.contains("$Proxy") ? null : rewriteJdk(name, atLoad, bytes);
  }

  private static byte @Nullable [] rewriteProgram(ClassLoader loader, byte[] bytes) {
    ClassReader reader = OpenedClassReader.of(bytes, true);
    Shape shape = new Shape(reader);
    if ("java/lang/reflect/Proxy".equals(shape.superName)) {
      return null;
    }
    ProgramClass.declare(loader, shape.name.replace('/', '.'), shape.declaration());
    return ProgramRewriter.rewrite(reader, shape);
  }

  private byte @Nullable [] rewriteJdk(String name, boolean atLoad, byte[] original) {
    Role role = Role.inJdk(name);
    boolean advised = JdkAdvice.CLASSES.contains(name);
    if (role == Role.UNTOUCHED && !advised && !name.equals(OBJECT)) {
      return null;
    }
    markRewritten(name, atLoad);
    byte[] bytes = advised ? JdkAdvice.apply(name, original) : original;
    if (role == Role.UNTOUCHED && advised) {
      return bytes;
    }
    ClassReader reader = OpenedClassReader.of(bytes, true);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        name.equals(OBJECT)
            ? new ObjectRewriter(writer)
            : new JdkRewriter(writer, new Shape(reader), role, !wasRewrittenAtLoad(name)),
        0);
    return writer.toByteArray();
  }
}
