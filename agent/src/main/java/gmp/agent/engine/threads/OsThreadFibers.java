package gmp.agent.engine.threads;

import gmp.agent.jdk.Pinning;
import gmp.agent.jdk.ThreadFields;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fibers by thread id, from {@code Thread.start} to the thread's exit. {@code Thread} has no
 * field to spare, pools clear thread-locals, and {@code ConcurrentHashMap} may park. A look-up here
 * takes no lock and allocates nothing.
 */
final class OsThreadFibers {
  private static final Object LOCK = new Object();

  /** Written under the lock, and republished after each change. Its length is a power of two. */
  private static volatile @Nullable Link[] buckets = new Link[256];

  private static int size;

  /** A link that is cut out keeps its successor, so a reader that stands on it can go on. */
  private static final class Link {
    final long id;
    final OsThreadFiber fiber;
    volatile @Nullable Link next;

    Link(OsThreadFiber fiber) {
      this.id = fiber.id;
      this.fiber = fiber;
    }
  }

  private OsThreadFibers() {}

  @ForceInline
  static @Nullable OsThreadFiber of(Thread thread) {
    return withId(ThreadFields.id(thread));
  }

  @ForceInline
  static @Nullable OsThreadFiber withId(long id) {
    @Nullable Link[] table = buckets;
    for (Link link = table[bucket(id, table)]; link != null; link = link.next) {
      if (link.id == id) {
        return link.fiber;
      }
    }
    return null;
  }

  static void add(OsThreadFiber fiber) {
    Pinning.pin();
    try {
      synchronized (LOCK) {
        @Nullable Link[] table = size < buckets.length ? buckets : grown(buckets);
        insert(fiber, table);
        size++;
        buckets = table;
      }
    } finally {
      Pinning.unpin();
    }
  }

  /** Allocates nothing, since a thread may be ending for want of memory. */
  static void remove(OsThreadFiber fiber) {
    synchronized (LOCK) {
      @Nullable Link[] table = buckets;
      int bucket = bucket(fiber.id, table);
      Link previous = null;
      Link link = Objects.requireNonNull(table[bucket]);
      while (link.fiber != fiber) {
        previous = link;
        link = Objects.requireNonNull(link.next);
      }
      if (previous == null) {
        table[bucket] = link.next;
      } else {
        previous.next = link.next;
      }
      size--;
      buckets = table;
    }
  }

  private static @Nullable Link[] grown(@Nullable Link[] old) {
    @Nullable Link[] table = new Link[old.length * 2];
    for (Link first : old) {
      for (Link link = first; link != null; link = link.next) {
        insert(link.fiber, table);
      }
    }
    return table;
  }

  private static void insert(OsThreadFiber fiber, @Nullable Link[] table) {
    int bucket = bucket(fiber.id, table);
    Link link = new Link(fiber);
    link.next = table[bucket];
    VarHandle.releaseFence(); // A reader that finds the new head must find the rest.
    table[bucket] = link;
  }

  /** Ids are consecutive, so their low bits spread well. */
  private static int bucket(long id, @Nullable Link[] table) {
    return (int) id & (table.length - 1);
  }
}
