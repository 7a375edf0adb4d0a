package gmp.agent.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

/** Finds what the threads engine cannot hook in the JDK: overrides of {@code run}, and waits. */
final class ThreadSites {
  /** From JDK 19 on, {@code Object.wait(long)} has a body, which gets the hook instead. */
  private static final boolean WAIT_IS_NATIVE = Runtime.version().feature() < 19;

  private ThreadSites() {}

  /** Marks the class's methods. Checks must be planned afterwards, since a prologue takes room. */
  static void mark(ClassScan scan) {
    // Without loading a class, any subclass may be a thread.
    boolean mayBeThread = !"java/lang/Object".equals(scan.getSuperName());
    for (MethodScan method : scan.methods) {
      Code code = method.code;
      if (code != null) {
        method.runPrologue = mayBeThread && isRun(method) && hasRoom(method, code);
        method.timedWaits = WAIT_IS_NATIVE && waits(scan, code);
      }
    }
  }

  /** {@code Object.wait} is final, so a virtual call with its signature can mean nothing else. */
  static boolean isTimedWait(int opcode, String name, String descriptor) {
    return opcode == INVOKEVIRTUAL && name.equals("wait") && descriptor.equals("(J)V");
  }

  private static boolean isRun(MethodScan method) {
    return method.name.equals("run")
        && method.descriptor.equals("()V")
        && !method.isAny(ACC_STATIC);
  }

  private static boolean hasRoom(MethodScan method, Code code) {
    int limit =
        code.length <= CheckPlanner.COMPILE_LIMIT ? CheckPlanner.COMPILE_LIMIT : Code.MAX_LENGTH;
    return code.lengthWith(BridgeCalls.CHECK_LENGTH, method.loopChecks) <= limit
        && code.jumpsReachWith(method.loopChecks);
  }

  private static boolean waits(ClassScan scan, Code code) {
    for (int i = 0; i < code.count; i++) {
      if (code.opcode(i) == INVOKEVIRTUAL) {
        ClassScan.Callee callee = scan.callee(code, i);
        if (isTimedWait(INVOKEVIRTUAL, callee.name(), callee.descriptor())) {
          return true;
        }
      }
    }
    return false;
  }
}
