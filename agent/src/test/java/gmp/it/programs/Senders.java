package gmp.it.programs;

import java.util.List;
import java.util.concurrent.ThreadFactory;

/** The kinds of platform thread that can meet a descriptor which a G has made non-blocking. */
final class Senders {
  /** A G, and a thread whose large stack keeps it an OS thread. */
  static final List<ThreadFactory> KINDS =
      List.of(Thread::new, body -> new Thread(null, body, "kept", 64 << 20));

  private Senders() {}
}
