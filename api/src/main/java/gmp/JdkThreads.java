package gmp;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Goroutines without the agent: virtual threads where the JDK has them, else daemon threads. */
final class JdkThreads {
  private static final String NAME = "goroutine";
  private static final int FIRST_WITH_VIRTUAL_THREADS = 21;
  private static final @Nullable ThreadFactory VIRTUAL = virtualFactory();

  private JdkThreads() {}

  static void go(Runnable task) {
    Thread thread = VIRTUAL == null ? new Thread(task, NAME) : VIRTUAL.newThread(task);
    thread.setDaemon(true);
    thread.start();
  }

  /** By reflection, because this class compiles for Java 17. */
  private static @Nullable ThreadFactory virtualFactory() {
    if (Runtime.version().feature() < FIRST_WITH_VIRTUAL_THREADS) {
      return null;
    }
    try {
      Class<?> builder = Class.forName("java.lang.Thread$Builder");
      Object virtual = Thread.class.getMethod("ofVirtual").invoke(null);
      Object named = builder.getMethod("name", String.class).invoke(virtual, NAME);
      return (ThreadFactory) builder.getMethod("factory").invoke(named);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Thread.ofVirtual", e);
    }
  }
}
