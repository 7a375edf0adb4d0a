package gmp.agent.bytecode.rewrite;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * The classes whose native methods were wrapped when they loaded. The JVM refuses a redefinition
 * that adds or removes a method, so exactly these must be wrapped again.
 *
 * <p>Such classes are few. Loaders are held weakly and compared by identity, so no program code
 * runs under this object's monitor.
 */
final class WrappedClasses {
  private static final class Entry extends WeakReference<ClassLoader> {
    final String className;

    Entry(ClassLoader loader, String className) {
      super(loader);
      this.className = className;
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  void add(ClassLoader loader, String className) {
    Entry added = new Entry(loader, className);
    synchronized (this) {
      for (int i = 0; i < entries.size(); i++) {
        if (entries.get(i).refersTo(null)) {
          entries.set(i, added);
          return;
        }
      }
      entries.add(added);
    }
  }

  synchronized boolean contains(ClassLoader loader, String className) {
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).refersTo(loader) && entries.get(i).className.equals(className)) {
        return true;
      }
    }
    return false;
  }
}
