package gmp.agent.bytecode.rewrite;

/**
 * Native methods that are known to leave nothing on their OS thread, so that a caller need not keep
 * it. Every thread that writes to a channel of Netty's native transport calls one.
 */
final class StatelessNatives {
  /** Each method makes a system call and returns its error. Shading only prefixes the package. */
  private static final String[] PACKAGES = {"io/netty/channel/unix/", "io/netty/channel/epoll/"};

  private StatelessNatives() {}

  static boolean includes(String owner, String method) {
    for (String known : PACKAGES) {
      if (owner.contains(known)) {
        // An event loop's wait needs an OS thread anyway, and is cheaper with no P to hand off.
        return !method.contains("Wait");
      }
    }
    return false;
  }
}
