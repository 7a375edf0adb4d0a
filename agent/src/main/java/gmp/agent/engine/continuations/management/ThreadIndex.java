package gmp.agent.engine.continuations.management;

import gmp.agent.engine.Installed;
import gmp.agent.engine.MainLaunch;
import gmp.agent.engine.continuations.ConvertedThread;
import gmp.agent.engine.continuations.ThreadHooks;
import gmp.agent.jdk.Threads;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Converted threads by id. It is filled at its first use, and hears of each start from then on. */
final class ThreadIndex implements Consumer<ConvertedThread> {
  private static final ThreadIndex INDEX = new ThreadIndex();

  static {
    ThreadHooks.watchStarts(INDEX);
    // Another agent's thread may ask while gmp is starting.
    if (Installed.engineOrNull() != null) {
      for (ConvertedThread each : ConvertedThread.all()) {
        INDEX.accept(each);
      }
    }
  }

  private final Map<Long, Entry> entries = new ConcurrentHashMap<>();
  private final ReferenceQueue<ConvertedThread> collected = new ReferenceQueue<>();

  private ThreadIndex() {}

  /** The live converted thread with this id. */
  static @Nullable ConvertedThread find(long id) {
    // Main is announced only once, which this class may have just missed.
    if (id == Threads.id(MainLaunch.LAUNCHER)) {
      return ConvertedThread.of(MainLaunch.LAUNCHER);
    }
    Entry entry = INDEX.entries.get(id);
    ConvertedThread known = entry == null ? null : entry.get();
    return known == null ? null : ConvertedThread.of(known.thread());
  }

  /** Makes sure that new threads get {@link Meters#prepare}. */
  static void watchStarts() {
    // Initializing this class has done it.
  }

  @Override
  public void accept(ConvertedThread thread) {
    while (collected.poll() instanceof Entry gone) {
      entries.remove(gone.id, gone);
    }
    Entry entry = new Entry(thread, collected);
    entries.put(entry.id, entry);
    Meters.prepare(thread);
  }

  /** Weak, so that a thread's end needs no hook. */
  private static final class Entry extends WeakReference<ConvertedThread> {
    final long id;

    Entry(ConvertedThread thread, ReferenceQueue<ConvertedThread> queue) {
      super(thread, queue);
      id = Threads.id(thread.thread());
    }
  }
}
