package gmp.agent.bytecode.rewrite;

import gmp.agent.options.Globs;
import gmp.agent.options.Options;
import gmp.agent.options.Preempt;
import org.jspecify.annotations.Nullable;

/** Tells the program's classes from the JDK's and gmp's. Names are in internal form. */
final class ClassFilter {
  /** Classes that the JDK generates or loads in loaders other than its two own. */
  private static final String[] JDK_PREFIXES = {
    "jdk/internal/", "sun/reflect/", "jdk/proxy", "com/sun/proxy/"
  };

  private static final String OWN_ROOT = "gmp/";

  private static final String[] OWN_PACKAGES = {"agent/", "runtime/", "shaded/"};

  private final ClassLoader platformLoader = ClassLoader.getPlatformClassLoader();
  private final boolean checksOn;
  private final Globs include;
  private final Globs exclude;

  ClassFilter(Options options) {
    checksOn = options.preempt() != Preempt.OFF;
    include = options.include();
    exclude = options.exclude();
  }

  boolean isJdkLoader(ClassLoader loader) {
    return platformLoader.equals(loader);
  }

  static boolean isApplication(@Nullable Module module, String name) {
    if (name.startsWith(OWN_ROOT)) {
      return name.indexOf('/', OWN_ROOT.length()) >= 0
          && !hasAny(name, OWN_ROOT.length(), OWN_PACKAGES);
    }
    return !hasAny(name, 0, JDK_PREFIXES) && !isJdkTool(module);
  }

  /** The application loader defines the JDK's tools, such as jdk.compiler. */
  private static boolean isJdkTool(@Nullable Module module) {
    return module != null
        && module.isNamed()
        && module.getName().startsWith("jdk.")
        && ModuleLayer.boot().equals(module.getLayer());
  }

  /** The main class of {@code java Program.java}; it was renamed in JDK 22. */
  static boolean isSourceLauncher(String name) {
    return name.equals("com/sun/tools/javac/launcher/SourceLauncher")
        || name.equals("com/sun/tools/javac/launcher/Main");
  }

  boolean getsChecks(String name) {
    return checksOn
        && (include.isEmpty() || covers(include, name))
        && (exclude.isEmpty() || !covers(exclude, name));
  }

  /** Whether the globs match the class or one that encloses it. */
  private static boolean covers(Globs globs, String internalName) {
    String name = internalName.replace('/', '.');
    for (int end = name.length(); end > 0; end = name.lastIndexOf('$', end - 1)) {
      if (globs.matches(name.substring(0, end))) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasAny(String name, int offset, String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix, offset)) {
        return true;
      }
    }
    return false;
  }
}
