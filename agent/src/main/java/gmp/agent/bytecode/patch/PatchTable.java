package gmp.agent.bytecode.patch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The edits for each JDK class. Filled before it is installed, and never changed afterwards. */
public final class PatchTable {
  private final Map<String, List<Edit>> byClass = new HashMap<>();
  private final Map<String, List<Edit>> byPrefix = new HashMap<>();

  /** Adds, for the class with this internal name, those of the edits that are for this JDK. */
  public void add(String className, Edit... edits) {
    for (Edit edit : edits) {
      if (edit.isForThisJdk) {
        List<Edit> all = byClass.get(className);
        if (all == null) {
          all = new ArrayList<>();
          byClass.put(className, all);
        }
        all.add(edit);
      }
    }
  }

  /** Adds optional edits for each class whose name begins so, and that has no rows of its own. */
  public void addToAllUnder(String prefix, Edit... edits) {
    byPrefix.put(prefix, List.of(edits));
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
