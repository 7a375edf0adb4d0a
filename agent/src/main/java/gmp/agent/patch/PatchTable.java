package gmp.agent.patch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The edits for each JDK class. Filled before it is installed, and never changed afterwards. */
public final class PatchTable {
  private final Map<String, List<Edit>> byClass = new HashMap<>();

  /** Adds edits for the class with this internal name. A class that never loads needs none. */
  public void add(String className, Edit... edits) {
    List<Edit> all = byClass.get(className);
    if (all == null) {
      all = new ArrayList<>();
      byClass.put(className, all);
    }
    for (Edit edit : edits) {
      all.add(edit);
    }
  }

  @Nullable List<Edit> editsOf(@Nullable String className) {
    return byClass.get(className);
  }
}
