package gmp.explore.control;

import org.jspecify.annotations.Nullable;

/** Finds an object's monitor. The JDK's maps would call the hooks that use this one. */
final class MonitorTable {
  private @Nullable Monitor[] buckets = new Monitor[16];
  private int size;

  @Nullable Monitor find(Object object, int hash) {
    Monitor monitor = buckets[hash & (buckets.length - 1)];
    while (monitor != null && monitor.object != object) {
      monitor = monitor.next;
    }
    return monitor;
  }

  Monitor findOrAdd(Object object, int hash) {
    Monitor monitor = find(object, hash);
    if (monitor == null) {
      if (++size > buckets.length) {
        grow();
      }
      monitor = new Monitor(object, hash);
      link(monitor);
    }
    return monitor;
  }

  void remove(Monitor monitor) {
    int index = monitor.hash & (buckets.length - 1);
    if (buckets[index] == monitor) {
      buckets[index] = monitor.next;
    }
    for (Monitor before = buckets[index]; before != null; before = before.next) {
      if (before.next == monitor) {
        before.next = monitor.next;
      }
    }
    size--;
  }

  private void link(Monitor monitor) {
    int index = monitor.hash & (buckets.length - 1);
    monitor.next = buckets[index];
    buckets[index] = monitor;
  }

  private void grow() {
    @Nullable Monitor[] old = buckets;
    buckets = new Monitor[old.length * 4];
    for (Monitor first : old) {
      for (Monitor monitor = first; monitor != null; ) {
        Monitor following = monitor.next;
        link(monitor);
        monitor = following;
      }
    }
  }
}
