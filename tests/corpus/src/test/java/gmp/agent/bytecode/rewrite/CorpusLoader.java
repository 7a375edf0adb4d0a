package gmp.agent.bytecode.rewrite;

import java.util.Map;

/** Defines classes from memory, and has the JVM verify them without running any. */
final class CorpusLoader extends ClassLoader {
  private final Map<String, byte[]> classes;

  CorpusLoader(Map<String, byte[]> classes) {
    super(getPlatformClassLoader());
    this.classes = classes;
  }

  /** The corpus comes first, or the JDK's copy of an XML class would be judged in its place. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    byte[] classFile = classes.get(name);
    if (classFile == null) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : defineClass(name, classFile, 0, classFile.length);
  }

  /** Why the class does not link, or null if it does. */
  Throwable failure(String name) {
    try {
      var unused = loadClass(name).getConstructors(); // Reflection links, and linking verifies.
      return null;
    } catch (LinkageError | ClassNotFoundException e) {
      return e;
    }
  }
}
