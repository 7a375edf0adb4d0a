package gmp.agent.bytecode.rewrite;

/** The methods of {@code GmpBridge} whose calls are spliced into code. */
enum BridgeMethod {
  CHECK("check", "(I)V"),
  THREAD_BEGINS("threadBegins", "()V"),

  // These replace a virtual call, and take the same operands.
  TIMED_WAIT("timedWait", "(Ljava/lang/Object;J)V"),
  PARK("park", "(Ljdk/internal/misc/Unsafe;ZJ)V"),
  UNPARK("unpark", "(Ljdk/internal/misc/Unsafe;Ljava/lang/Object;)V");

  final String method;
  final String descriptor;

  BridgeMethod(String method, String descriptor) {
    this.method = method;
    this.descriptor = descriptor;
  }
}
