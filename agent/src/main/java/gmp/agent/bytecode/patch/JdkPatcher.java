package gmp.agent.bytecode.patch;

import gmp.agent.base.Log;
import gmp.agent.jdk.UnsupportedJdk;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Patches the JDK's classes: those loaded already at once, and the rest as they load. */
public final class JdkPatcher implements ClassFileTransformer {
  /** Counted without a lock, since only change matters. */
  private static int classesSeen;

  private final PatchTable table;
  private volatile boolean installed;
  private volatile @Nullable String failure;

  private JdkPatcher(PatchTable table) {
    this.table = table;
  }

  /**
   * Installs the table, or leaves the JDK as it was.
   *
   * @param alsoRefresh loaded classes to retransform although they have no edits
   * @throws UnsupportedJdk if a class does not fit its required edits
   */
  public static void install(
      PatchTable table, Instrumentation instrumentation, List<Class<?>> alsoRefresh) {
    JdkPatcher patcher = new JdkPatcher(table);
    instrumentation.addTransformer(patcher, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getClassLoader() == null && table.hasEdits(type)) {
        loaded.add(type);
      }
    }
    List<Class<?>> all = new ArrayList<>(loaded);
    for (Class<?> type : alsoRefresh) {
      if (!loaded.contains(type)) {
        all.add(type);
      }
    }
    String problem = table.loadRequiredClasses(loaded);
    if (problem == null && patcher.failure == null) {
      problem = retransform(instrumentation, all);
    }
    if (problem == null) {
      problem = patcher.failure;
    }
    if (problem != null) {
      instrumentation.removeTransformer(patcher);
      retransform(instrumentation, loaded);
      throw new UnsupportedJdk(problem);
    }
    patcher.installed = true;
  }

  /** A number that changes whenever any class is loaded. */
  public static int classesSeen() {
    return classesSeen;
  }

  private static @Nullable String retransform(
      Instrumentation instrumentation, List<Class<?>> types) {
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
      return null;
    } catch (UnmodifiableClassException | UnsupportedOperationException | LinkageError e) {
      return "a JVM that refuses a patched class (" + e + ")";
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    classesSeen++;
    List<Edit> edits = loader == null ? table.editsOf(name) : null;
    if (edits == null) {
      return null;
    }
    try {
      return ClassPatcher.patch(bytes, edits);
    } catch (RuntimeException e) {
      // The JVM would discard the exception.
      String why = e instanceof UnsupportedJdk ? e.getMessage() : "cannot patch " + name + ": " + e;
      if (installed) {
        Log.warn("this JDK has " + why + "; that class runs without gmp's hooks");
      } else {
        failure = why;
      }
      return null;
    }
  }
}
