package gmp.agent.engine.continuations;

import gmp.agent.jdk.Throwables;
import org.jspecify.annotations.Nullable;

/** Hooks for the JVM's messages, in which a G would go by its carrier's name. */
public final class MessageHooks {
  private MessageHooks() {}

  /** The JVM has recorded a class's failure to initialize, for later users of that class. */
  public static void nameThread(Throwable error, @Nullable String message) {
    Carrier carrier = Carrier.beneathCaller();
    if (carrier != null && message != null && message.endsWith(signature(carrier))) {
      String rest = message.substring(0, message.length() - signature(carrier).length());
      Throwables.setMessage(error, rest + signature(Thread.currentThread()));
    }
  }

  private static String signature(Thread thread) {
    return "[in thread \"" + thread.getName() + "\"]";
  }
}
