package gmp.it.programs;

import java.util.concurrent.ThreadFactory;

/** Virtual threads, for code that is compiled for JDK 17. */
final class Virtual {
  private Virtual() {}

  static ThreadFactory threads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
