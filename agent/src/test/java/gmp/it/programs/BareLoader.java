package gmp.it.programs;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;

/** A system class loader that defines an agent's classes itself, without a code source. */
public final class BareLoader extends URLClassLoader {
  public BareLoader(ClassLoader parent) {
    super(new URL[0], parent);
  }

  /** The JVM calls this for each agent. */
  void appendToClassPathForInstrumentation(String jar) throws IOException {
    addURL(Path.of(jar).toUri().toURL());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
