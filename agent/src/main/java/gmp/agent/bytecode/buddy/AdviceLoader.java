package gmp.agent.bytecode.buddy;

import gmp.agent.base.BootPackages;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Defines Byte Buddy's classes and the features', each at its first use. Its parent is the boot
 * loader, so it sees the agent and never the program, and the program does not see it.
 */
final class AdviceLoader extends ClassLoader {
  private static final String INNER_JAR = "gmp/shaded/bytebuddy/classes.jar";

  private static @Nullable AdviceLoader instance;

  static {
    registerAsParallelCapable();
  }

  private final InnerJar jar;

  /** A security manager trusts these classes as it does the rest of the agent. */
  private final ProtectionDomain domain = AdviceLoader.class.getProtectionDomain();

  private AdviceLoader(InnerJar jar) {
    super("gmp", null);
    this.jar = jar;
  }

  /** Makes the feature that has this simple name. */
  static synchronized Feature feature(String name)
      throws IOException, ReflectiveOperationException {
    if (instance == null) {
      instance = new AdviceLoader(new InnerJar(BootPackages.jar(), INNER_JAR));
    }
    Class<?> type = instance.loadClass("gmp.agent.advice." + name);
    return type.asSubclass(Feature.class).getConstructor().newInstance();
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = jar.read(name.replace('.', '/') + ".class");
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, bytes, 0, bytes.length, domain);
  }

  /** Byte Buddy copies an advice's code from its class file. */
  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    byte[] bytes = jar.read(name);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }
}
