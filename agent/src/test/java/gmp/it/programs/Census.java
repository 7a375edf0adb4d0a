package gmp.it.programs;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.reflect.Method;
import java.util.concurrent.ThreadFactory;

/** Prints the goroutine id of one thread of each kind; 0 means that it is no G. */
public final class Census {
  private Census() {}

  /** For {@code keep} to match by class. */
  public static final class Special extends Thread {
    Special(Runnable body) {
      super(body);
    }
  }

  public static void main(String[] args) throws Exception {
    System.out.println("main=" + Probe.goroutineId());
    count("plain", Thread::new);
    count("named", body -> new Thread(body, "audio-mixer"));
    count("subclass", Special::new);
    count("largeStack", body -> new Thread(null, body, "deep", 64 << 20));
    count("desktop", body -> new Thread(body, "AWT-EventQueue-0"));
    if (Runtime.version().feature() >= 21) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      Method factory = Class.forName("java.lang.Thread$Builder").getMethod("factory");
      count("virtual", (ThreadFactory) factory.invoke(builder));
    }
  }

  private static void count(String kind, ThreadFactory factory) throws InterruptedException {
    Task.start(factory, () -> System.out.println(kind + "=" + Probe.goroutineId())).join();
  }
}
