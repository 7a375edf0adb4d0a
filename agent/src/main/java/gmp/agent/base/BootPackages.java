package gmp.agent.base;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Defines the jar's packages in the boot loader as they are needed. That loader cannot find them by
 * itself, so code must ask for a package before it first uses one that not every run defines.
 */
public final class BootPackages {
  private static @Nullable Function<String, List<Class<?>>> definer;
  private static @Nullable ZipFile jar;

  private BootPackages() {}

  /** Called once, by the launcher. */
  public static void defineWith(
      Function<String, List<Class<?>>> launchersDefiner, ZipFile agentJar) {
    jar = agentJar;
    definer = launchersDefiner;
  }

  /** The agent's jar, for what is in it besides packages. */
  public static ZipFile jar() {
    return Objects.requireNonNull(jar);
  }

  /** Defines the package in a folder such as {@code gmp/runtime/}, unless that has been done. */
  public static void define(String folder) {
    var unused = classesOf(folder);
  }

  /** As {@link #define}, and returns the package's classes. */
  public static List<Class<?>> classesOf(String folder) {
    return Objects.requireNonNull(definer).apply(folder);
  }
}
