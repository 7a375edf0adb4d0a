package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.SALOAD;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import org.objectweb.asm.Type;

/**
 * Recognises a loop that steps an int or long variable once on every iteration, and tests it on
 * every iteration to decide whether to leave. A wrong answer costs speed or promptness, never
 * correctness.
 */
final class CountedLoop {
  private static final int UNKNOWN = -1;

  private final ClassScan scan;
  private final Code code;
  private final int head;
  private final int last;

  private CountedLoop(ClassScan scan, Code code, int head, int last) {
    this.scan = scan;
    this.code = code;
    this.head = head;
    this.last = last;
  }

  /** The loop runs from {@code head} to its last back edge, and holds no other loop. */
  @DontInline
  static boolean matches(ClassScan scan, Code code, int head, int last) {
    CountedLoop loop = new CountedLoop(scan, code, head, last);
    for (int i = head + 1; i <= last; i++) {
      if (loop.comparesCounter(i) && loop.canLeave(i) && loop.runsEveryIteration(i)) {
        return true;
      }
    }
    return false;
  }

  private boolean comparesCounter(int branch) {
    int opcode = code.opcode(branch);
    if (opcode < IFEQ || opcode > IF_ICMPLE) {
      return false;
    }
    boolean longs = opcode <= IFLE && code.opcode(branch - 1) == LCMP;
    int right = longs ? branch - 2 : branch - 1;
    return isCounter(right)
        || ((longs || opcode >= IF_ICMPEQ) && isCounter(startOfValue(right) - 1));
  }

  /** Whether the value that ends at an instruction is a counter, perhaps widened or offset. */
  private boolean isCounter(int end) {
    int i = end;
    while (i >= head) {
      int opcode = code.opcode(i);
      if (opcode == ILOAD || opcode == LLOAD) {
        return stepsOnce(code.local(i));
      } else if (opcode == I2L || opcode == IINC) {
        i--;
      } else if (isAddOrSubtract(opcode)) {
        i = startOfValue(i - 1) - 1;
      } else {
        break;
      }
    }
    return false;
  }

  private boolean stepsOnce(int local) {
    int step = UNKNOWN;
    for (int i = head; i <= last; i++) {
      int opcode = code.opcode(i);
      if ((opcode == IINC || (opcode >= ISTORE && opcode <= ASTORE)) && code.local(i) == local) {
        if (step != UNKNOWN || (opcode != IINC && !addsToItself(i))) {
          return false;
        }
        step = i;
      }
    }
    return step != UNKNOWN && runsEveryIteration(step);
  }

  /** Whether a store completes {@code v = v + something} or {@code v = v - something}. */
  private boolean addsToItself(int store) {
    if (store == head || !isAddOrSubtract(code.opcode(store - 1))) {
      return false;
    }
    int left = startOfValue(store - 2) - 1;
    return left >= head
        && (code.opcode(left) == ILOAD || code.opcode(left) == LLOAD)
        && code.local(left) == code.local(store);
  }

  private static boolean isAddOrSubtract(int opcode) {
    return opcode == IADD || opcode == LADD || opcode == ISUB || opcode == LSUB;
  }

  private boolean canLeave(int branch) {
    if (branch == last || isOutside(code.targets(branch)[0])) {
      return true;
    }
    int next = code.opcode(branch + 1);
    return Bytecodes.isReturn(next) || (next == GOTO && isOutside(code.targets(branch + 1)[0]));
  }

  private boolean isOutside(int instruction) {
    return instruction < head || instruction > last;
  }

  /** Whether no jump or exception gets round an instruction while staying in the loop. */
  private boolean runsEveryIteration(int instruction) {
    for (int i = head; i < instruction; i++) {
      for (int target : code.targets(i)) {
        if (target == head || (target > instruction && target <= last)) {
          return false;
        }
      }
    }
    for (Code.Handler handler : code.handlers) {
      if (handler.start() < instruction
          && handler.entry() > instruction
          && handler.entry() <= last) {
        return false;
      }
    }
    return true;
  }

  /** The first instruction of the expression whose value is complete at {@code end}. */
  private int startOfValue(int end) {
    int wanted = 1;
    for (int i = end; i >= head; i--) {
      if (code.opcode(i) == IINC) {
        continue;
      }
      int operands = operands(i);
      if (operands == UNKNOWN) {
        break;
      }
      wanted += operands - 1;
      if (wanted == 0) {
        return i;
      }
    }
    return UNKNOWN;
  }

  /** How many values an instruction consumes to produce one. */
  private int operands(int instruction) {
    int opcode = code.opcode(instruction);
    if ((opcode >= ACONST_NULL && opcode <= ALOAD) || opcode == GETSTATIC) {
      return 0;
    } else if ((opcode >= INEG && opcode <= DNEG)
        || (opcode >= I2L && opcode <= I2S)
        || opcode == GETFIELD
        || opcode == ARRAYLENGTH
        || opcode == CHECKCAST) {
      return 1;
    } else if ((opcode >= IALOAD && opcode <= SALOAD) || (opcode >= IADD && opcode <= LXOR)) {
      return 2;
    } else if (Bytecodes.isCall(opcode)) {
      String descriptor = scan.callee(code, instruction).descriptor();
      int receiver = opcode == INVOKESTATIC || opcode == INVOKEDYNAMIC ? 0 : 1;
      return descriptor.endsWith(")V") ? UNKNOWN : Type.getArgumentCount(descriptor) + receiver;
    }
    return UNKNOWN;
  }
}
