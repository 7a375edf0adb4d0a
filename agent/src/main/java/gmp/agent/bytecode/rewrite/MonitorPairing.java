package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import java.util.Arrays;

/**
 * Follows how many monitors a method holds at each instruction.
 *
 * <p>HotSpot compiles a method only if that number is the same on every path, exceptions included,
 * and is zero at every exit. A check is a call and so may throw: in the wrong place it would leave
 * the method to the interpreter for good.
 */
final class MonitorPairing {
  private static final int UNREACHED = -1;

  private final Code code;
  private final int[] pending;
  private int pendingCount;
  private int[] held;

  /** False for unbalanced code, and for subroutines, which are not followed. */
  final boolean proven;

  MonitorPairing(Code code) {
    this.code = code;
    pending = new int[code.count];
    held = new int[code.count];
    Arrays.fill(held, UNREACHED);
    proven = reach(0, 0) && followPending();
  }

  /** Adds a call before an instruction, unless the monitors would then no longer pair up. */
  boolean tryAddCall(int instruction) {
    int[] before = held.clone();
    if (held[instruction] != UNREACHED && throwFrom(instruction) && followPending()) {
      return true;
    }
    held = before;
    pendingCount = 0;
    return false;
  }

  private boolean reach(int instruction, int monitors) {
    if (instruction == code.count || monitors < 0) {
      return false;
    }
    if (held[instruction] == UNREACHED) {
      held[instruction] = monitors;
      pending[pendingCount++] = instruction;
    }
    return held[instruction] == monitors;
  }

  private boolean followPending() {
    while (pendingCount > 0) {
      if (!follow(pending[--pendingCount])) {
        return false;
      }
    }
    return true;
  }

  private boolean follow(int instruction) {
    int opcode = code.opcode(instruction);
    if (opcode == JSR
        || opcode == Bytecodes.JSR_W
        || (Bytecodes.canThrow(opcode) && !throwFrom(instruction))) {
      return false;
    }
    int after = held[instruction] + (opcode == MONITORENTER ? 1 : opcode == MONITOREXIT ? -1 : 0);
    if (Bytecodes.isReturn(opcode)) {
      return after == 0;
    }
    for (int target : code.targets(instruction)) {
      if (!reach(target, after)) {
        return false;
      }
    }
    return !Bytecodes.fallsThrough(opcode) || reach(instruction + 1, after);
  }

  private boolean throwFrom(int instruction) {
    for (Code.Handler handler : code.handlers) {
      if (handler.covers(instruction)) {
        if (!reach(handler.entry(), held[instruction])) {
          return false;
        } else if (handler.catchesAll()) {
          return true;
        }
      }
    }
    return held[instruction] == 0;
  }
}
