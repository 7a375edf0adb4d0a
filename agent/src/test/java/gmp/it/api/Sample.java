package gmp.it.api;

import gmp.Chan;
import gmp.Gmp;
import gmp.Select;
import gmp.testing.Probe;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.concurrent.ThreadFactory;

/** Uses the API once, and says where the API came from and what ran its goroutine. */
public final class Sample {
  private Sample() {}

  public static void main(String[] args) {
    Chan<Long> id = new Chan<>();
    Gmp.go(new Select()::run); // Never ends, and must not keep the JVM alive.
    Gmp.go(() -> id.send(Probe.goroutineId()));
    System.out.println("onG=" + (id.receive() != 0));
    if (Runtime.version().feature() >= 21) {
      Gmp.go(() -> virtualThreads().newThread(() -> id.send(Probe.goroutineId())).start());
      System.out.println("childOnG=" + (id.receive() != 0));
    }
    System.out.println("from=" + Gmp.class.getProtectionDomain().getCodeSource().getLocation());
    try {
      System.out.println("counters=" + String.join(",", Gmp.stats().keySet()));
    } catch (IllegalStateException e) {
      System.out.println("refusal=" + e.getMessage());
    }
  }

  private static ThreadFactory virtualThreads() {
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Thread.ofVirtual", e);
    }
  }

  /** Runs the sample in a loader that sees only the JDK and the given paths, as a web app's may. */
  static final class Isolated {
    private Isolated() {}

    public static void main(String[] paths) throws Exception {
      URL[] urls = new URL[paths.length];
      for (int i = 0; i < paths.length; i++) {
        urls[i] = Path.of(paths[i]).toUri().toURL();
      }
      new URLClassLoader(urls, ClassLoader.getPlatformClassLoader())
          .loadClass(Sample.class.getName())
          .getMethod("main", String[].class)
          .invoke(null, (Object) paths);
    }
  }
}
