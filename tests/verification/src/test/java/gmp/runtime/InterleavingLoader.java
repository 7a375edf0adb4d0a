package gmp.runtime;

import gmp.testing.Fork;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Loads a second copy of the scheduler and the simulator, in which a thread can be held up at every
 * volatile access, atomic operation and monitor, and not only where it calls its platform.
 */
final class InterleavingLoader extends URLClassLoader {
  private static final String PACKAGE = "gmp/runtime/";

  /** Tells the scheduler's classes from the tests in the same package. */
  private final URLClassLoader product;

  private final Map<String, ClassNode> shapes = new HashMap<>();

  InterleavingLoader(List<Path> classPath) throws IOException {
    super(urls(classPath), ClassLoader.getPlatformClassLoader());
    product = new URLClassLoader(urls(List.of(Fork.locationOf(Scheduler.class))), null);
  }

  /** Runs {@link Simulation} for one seed on the rewritten classes. */
  void simulate(long seed) throws ReflectiveOperationException {
    Method run = loadClass(Interleaver.class.getName()).getDeclaredMethod("simulate", long.class);
    run.setAccessible(true);
    try {
      run.invoke(null, seed);
    } catch (InvocationTargetException e) {
      throw new AssertionError(e.getCause().getMessage(), e.getCause());
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String internalName = name.replace('.', '/');
    if (product.findResource(internalName + ".class") == null) {
      return super.findClass(name);
    }
    ClassNode type = read(internalName);
    // World's monitor stays real: it asks the JVM who holds it, and is never contended here.
    boolean monitors = !name.equals(World.class.getName());
    for (MethodNode method : type.methods) {
      rewrite(method, monitors);
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    byte[] bytes = writer.toByteArray();
    return defineClass(name, bytes, 0, bytes.length);
  }

  private void rewrite(MethodNode method, boolean monitors) {
    InsnList code = method.instructions;
    boolean locks = (method.access & Opcodes.ACC_SYNCHRONIZED) != 0;
    for (AbstractInsnNode insn : code.toArray()) {
      int opcode = insn.getOpcode();
      if (touchesSharedMemory(insn) && !method.name.equals("<clinit>")) {
        code.insertBefore(insn, call("point", "()V"));
      } else if (monitors && opcode == Opcodes.MONITORENTER) {
        code.set(insn, monitorCall("lock"));
      } else if (monitors && opcode == Opcodes.MONITOREXIT) {
        code.set(insn, monitorCall("unlock"));
      } else if (locks && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
        code.insertBefore(insn, new VarInsnNode(Opcodes.ALOAD, 0));
        code.insertBefore(insn, monitorCall("unlock"));
      }
    }
    if (locks) {
      method.access &= ~Opcodes.ACC_SYNCHRONIZED;
      code.insert(monitorCall("lock"));
      code.insert(new VarInsnNode(Opcodes.ALOAD, 0));
    }
  }

  private boolean touchesSharedMemory(AbstractInsnNode insn) {
    if (insn instanceof MethodInsnNode call) {
      return call.owner.startsWith("java/util/concurrent/atomic/") && !call.name.equals("<init>");
    }
    return insn instanceof FieldInsnNode access
        && access.owner.startsWith(PACKAGE)
        && shapes.computeIfAbsent(access.owner, this::read).fields.stream()
            .anyMatch(f -> f.name.equals(access.name) && (f.access & Opcodes.ACC_VOLATILE) != 0);
  }

  private static MethodInsnNode monitorCall(String name) {
    return call(name, "(Ljava/lang/Object;)V");
  }

  private static MethodInsnNode call(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, PACKAGE + "Interleaver", name, descriptor);
  }

  private ClassNode read(String internalName) {
    try (InputStream in = getResourceAsStream(internalName + ".class")) {
      ClassNode type = new ClassNode();
      new ClassReader(in).accept(type, 0);
      return type;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static URL[] urls(List<Path> paths) throws IOException {
    URL[] urls = new URL[paths.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = paths.get(i).toUri().toURL();
    }
    return urls;
  }

  @Override
  public void close() throws IOException {
    product.close();
    super.close();
  }
}
