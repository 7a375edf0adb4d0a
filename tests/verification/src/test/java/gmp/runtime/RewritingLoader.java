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
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a second copy of the scheduler and its tests, and rewrites the scheduler's methods. */
abstract class RewritingLoader extends URLClassLoader {
  /** Tells the scheduler's classes from the tests in the same package. */
  private final URLClassLoader product;

  RewritingLoader(List<Path> classPath) throws IOException {
    super(urls(classPath), ClassLoader.getPlatformClassLoader());
    product = new URLClassLoader(urls(List.of(Fork.locationOf(Scheduler.class))), null);
  }

  abstract void rewrite(String className, MethodNode method);

  /** Calls the only static method of that name, in this loader's copy of {@code type}. */
  final Object call(Class<?> type, String name, Object... arguments)
      throws ReflectiveOperationException {
    Method method =
        Stream.of(loadClass(type.getName()).getDeclaredMethods())
            .filter(m -> m.getName().equals(name))
            .findAny()
            .orElseThrow();
    method.setAccessible(true);
    try {
      return method.invoke(null, arguments);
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
    for (MethodNode method : type.methods) {
      rewrite(name, method);
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    byte[] bytes = writer.toByteArray();
    return defineClass(name, bytes, 0, bytes.length);
  }

  final ClassNode read(String internalName) {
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
