package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

/** Finds what the threads engine cannot hook in the JDK: overrides of {@code run}, and waits. */
final class ThreadSites {
  /** From JDK 19 on, {@code Object.wait(long)} has a body, which gets the hook instead. */
  private static final boolean WAIT_IS_NATIVE = Runtime.version().feature() < 19;

  private ThreadSites() {}

  static boolean mayBeIn(ClassScan scan) {
    return scan.mentions("run") || (WAIT_IS_NATIVE && scan.mentions("wait"));
  }

  /** Marks the class's methods. Checks must be planned afterwards, since a prologue takes room. */
  static void mark(ClassScan scan) {
    // Without loading a class, any subclass may be a thread.
    boolean mayBeThread = !"java/lang/Object".equals(scan.getSuperName());
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      if (code != null) {
        method.runPrologue = mayBeThread && isRun(method) && hasRoom(method, code);
        if (WAIT_IS_NATIVE) {
          replaceTimedWaits(scan, method, code);
        }
      }
    }
  }

  private static boolean isRun(MethodScan method) {
    return method.name.equals("run")
        && method.descriptor.equals("()V")
        && !method.isAny(ACC_STATIC);
  }

  private static boolean hasRoom(MethodScan method, Code code) {
    int limit =
        code.length <= CheckPlanner.COMPILE_LIMIT ? CheckPlanner.COMPILE_LIMIT : Code.MAX_LENGTH;
    return code.lengthWith(BridgeCalls.CALL_LENGTH, method.loopChecks) <= limit
        && code.jumpsReachWith(method.loopChecks);
  }

  /** {@code Object.wait} is final, so a virtual call with its signature can mean nothing else. */
  private static void replaceTimedWaits(ClassScan scan, MethodScan method, Code code) {
    for (int i = 0; i < code.count; i++) {
      if (code.opcode(i) == INVOKEVIRTUAL && scan.callee(code, i).is("wait", "(J)V")) {
        method.replaceCall(code, i, BridgeMethod.TIMED_WAIT);
      }
    }
  }
}
