package gmp.agent.bytecode.patch;

import gmp.agent.bytecode.ClassFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The edits for each JDK class. Filled before it is installed, and never changed afterwards. */
public final class PatchTable {
  private final Map<String, List<Edit>> byClass = new HashMap<>();
  private final Map<String, List<Edit>> byPrefix = new HashMap<>();

  /** Every loaded class is looked up at the start, and respelling all their names would be slow. */
  private final Set<String> dottedNames = new HashSet<>();

  /** Adds, for the class with this internal name, those of the edits that are for this JDK. */
  public void add(String className, Edit... edits) {
    for (Edit edit : edits) {
      if (edit.isForThisJdk) {
        List<Edit> all = byClass.get(className);
        if (all == null) {
          all = new ArrayList<>();
          byClass.put(className, all);
          dottedNames.add(className.replace('/', '.'));
        }
        all.add(edit);
      }
    }
  }

  /**
   * Tries edits on each class whose name begins so, and that has no rows of its own. Their misses
   * mean nothing, so they must be in no other row.
   */
  public void addToAllUnder(String prefix, Edit... edits) {
    for (Edit edit : edits) {
      edit.optional().expected = false;
    }
    byPrefix.put(prefix, List.of(edits));
  }

  /** Tries every row on the JDK's class files, and neither loads nor changes a class. */
  public List<Miss> misses() throws IOException {
    List<Miss> misses = new ArrayList<>();
    for (String className : new TreeSet<>(byClass.keySet())) {
      Module module = moduleOf(className);
      if (module == null) {
        continue;
      }
      List<Edit> edits = Objects.requireNonNull(byClass.get(className));
      try (InputStream file = module.getResourceAsStream(className + ".class")) {
        if (file == null) {
          misses.add(new Miss(noClass(className), anyRequired(edits)));
          continue;
        }
        ClassFile in = new ClassFile(file.readAllBytes());
        for (Edit edit : ClassPatcher.misses(in, edits)) {
          misses.add(new Miss(edit.missIn(className), edit.required));
        }
      }
    }
    return misses;
  }

  /**
   * Loads each class that has a required row, so that the patcher meets any miss while another
   * engine can still be chosen.
   *
   * @param loaded gains the classes that it lacks
   * @return what is missing, if that is a whole class
   */
  @Nullable String loadRequiredClasses(List<Class<?>> loaded) {
    for (Map.Entry<String, List<Edit>> row : byClass.entrySet()) {
      if (anyRequired(row.getValue())) {
        try {
          Class<?> type = Class.forName(row.getKey().replace('/', '.'), false, null);
          if (!loaded.contains(type)) {
            loaded.add(type);
          }
        } catch (ClassNotFoundException absent) {
          if (moduleOf(row.getKey()) != null) {
            return noClass(row.getKey());
          }
        }
      }
    }
    return null;
  }

  private static boolean anyRequired(List<Edit> edits) {
    for (Edit edit : edits) {
      if (edit.required) {
        return true;
      }
    }
    return false;
  }

  /** Null if this JVM runs without the class's module, so that its rows are not needed. */
  private static @Nullable Module moduleOf(String className) {
    String name = className.substring(0, className.lastIndexOf('/')).replace('/', '.');
    for (Module module : ModuleLayer.boot().modules()) {
      if (module.getPackages().contains(name)) {
        return module;
      }
    }
    return null;
  }

  private static String noClass(String className) {
    return "no class " + className.replace('/', '.');
  }

  boolean hasEdits(Class<?> type) {
    String name = type.getName();
    return byPrefix.isEmpty()
        ? dottedNames.contains(name)
        : editsOf(name.replace('.', '/')) != null;
  }

  @Nullable List<Edit> editsOf(@Nullable String className) {
    List<Edit> own = byClass.get(className);
    if (own == null && className != null && !byPrefix.isEmpty()) {
      for (Map.Entry<String, List<Edit>> row : byPrefix.entrySet()) {
        // The JVM names a hidden class with a suffix, and would refuse to retransform it.
        if (className.startsWith(row.getKey()) && !className.contains("/0x")) {
          return row.getValue();
        }
      }
    }
    return own;
  }
}
