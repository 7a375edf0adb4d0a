package gmp.agent.launch;

import java.io.File;
import java.io.IOException;
import java.security.AllPermission;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Tells whether gmp belongs in this JVM. It is compiled for Java 8, and asks only public API. */
public final class Host {
  private static final int OLDEST_JDK = 17;
  private static final int LAST_WITH_SECURITY_MANAGER = 23;

  /** Written out, so that a run of the agent does not load it. */
  private static final String COMMAND = "gmp.agent.cli.Command";

  /** How a tool's main module begins, or before JDK 9 its main class. */
  private static final String[] JDK_PREFIXES = {"jdk.", "java.", "sun.", "com.sun."};

  private Host() {}

  /** Classes in the boot loader have every permission, so this jar must have them already. */
  @SuppressWarnings("removal")
  static boolean trustsGmp() {
    try {
      SecurityManager manager =
          feature() > LAST_WITH_SECURITY_MANAGER ? null : System.getSecurityManager();
      if (manager != null) {
        manager.checkPermission(new AllPermission());
      }
      return true;
    } catch (SecurityException refused) {
      return false;
    }
  }

  /** Why the agent cannot run here, or null if it can. */
  static @Nullable String obstacle() {
    String tooOld = whyTooOld();
    if (tooOld != null) {
      return tooOld;
    }
    String vm = System.getProperty("java.vm.name", "");
    // Builds of HotSpot are named after it or after OpenJDK, and a few only after their variant.
    boolean hotSpot =
        vm.contains("HotSpot") || vm.startsWith("OpenJDK") || vm.endsWith("Server VM");
    return hotSpot ? null : "it needs the HotSpot VM, and this is " + vm;
  }

  /** Null if this JDK can load the rest of the jar. */
  public static @Nullable String whyTooOld() {
    int jdk = feature();
    return jdk < OLDEST_JDK
        ? "it needs JDK " + OLDEST_JDK + " or later, and this is JDK " + jdk
        : null;
  }

  /**
   * Whether this JVM runs one of the JDK's tools or of gmp's commands. They get a flag that was
   * meant for programs, and would write over those programs' files.
   *
   * @param ownJar where this class was loaded from
   */
  static boolean runsTool(File ownJar) throws IOException {
    String command = System.getProperty("sun.java.command", "");
    return isJdkTool(command) || command.startsWith("gmp.agent.cli.") || isOwnJar(command, ownJar);
  }

  /** Every launcher of the JDK's but {@code java} sets this property to the JDK's folder. */
  private static boolean isJdkTool(String command) {
    String home = System.getProperty("application.home");
    if (home != null && System.getProperty("java.home", "").startsWith(home)) {
      for (String prefix : JDK_PREFIXES) {
        if (command.startsWith(prefix)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The class path comes before an agent's jar, so any copy that {@code -jar} names supplied us.
   */
  private static boolean isOwnJar(String command, File ownJar) throws IOException {
    String classPath = System.getProperty("java.class.path", "");
    int end = classPath.indexOf(File.pathSeparatorChar);
    String first = end < 0 ? classPath : classPath.substring(0, end);
    if (!command.startsWith(first) || new File(first).length() != ownJar.length()) {
      return false;
    }
    // A program may carry the agent in its own jar.
    try (JarFile jar = new JarFile(first)) {
      Manifest manifest = jar.getManifest();
      return manifest != null
          && COMMAND.equals(manifest.getMainAttributes().getValue("Main-Class"));
    }
  }

  /** Until JDK 8 the property began with "1.". */
  private static int feature() {
    String version = System.getProperty("java.specification.version", "");
    return Integer.parseInt(version.substring(version.indexOf('.') + 1));
  }
}
