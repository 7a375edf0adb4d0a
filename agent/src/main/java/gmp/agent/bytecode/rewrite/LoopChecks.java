package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEW;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Places the checks in one method's loops. Every cycle in the code has an edge that leads
 * backwards, by a jump or an exception; the instruction that it leads to is a loop's head.
 */
final class LoopChecks {
  private static final int NONE = -1;

  private final ClassScan scan;
  private final Code code;
  private final BitSet checks;
  private final boolean sysmonRetakes;
  private final byte[] ranks;
  private final @Nullable MonitorPairing monitors;

  /**
   * @param method receives the checks and their ranks
   * @param sysmonRetakes whether sysmon deals with a loop that is left bare
   */
  LoopChecks(ClassScan scan, MethodScan method, Code code, boolean sysmonRetakes) {
    this.scan = scan;
    this.code = code;
    this.sysmonRetakes = sysmonRetakes;
    checks = method.loopChecks;
    ranks = new byte[code.count];
    method.loopRanks = ranks;
    monitors = code.entersMonitor ? new MonitorPairing(code) : null;
  }

  /** A quick test that spares most methods the rest. */
  static boolean mayLoop(Code code) {
    for (Code.Handler handler : code.handlers) {
      if (throwsBack(code, handler)) {
        return true;
      }
    }
    return code.jumpsBack;
  }

  /** The handlers that javac makes cover themselves hold nothing that can throw. */
  private static boolean throwsBack(Code code, Code.Handler handler) {
    for (int i = Math.max(handler.start(), handler.entry()); i < handler.end(); i++) {
      if (Bytecodes.canThrow(code.opcode(i))) {
        return true;
      }
    }
    return false;
  }

  void place() {
    if (code.jumpsBack) {
      placeInJumpLoops();
    }
    for (Code.Handler handler : code.handlers) {
      if (throwsBack(code, handler)) {
        placeInHandlerLoop(handler);
      }
    }
  }

  private void placeInJumpLoops() {
    BitSet heads = new BitSet();
    BitSet headsWithSeveralEdges = new BitSet();
    int[] lastEdge = new int[code.count];
    Arrays.fill(lastEdge, NONE);
    for (int i = 0; i < code.count; i++) {
      for (int target : code.targets(i)) {
        if (target <= i && lastEdge[target] != i) {
          headsWithSeveralEdges.set(target, heads.get(target));
          heads.set(target);
          lastEdge[target] = i;
        }
      }
    }
    // Where each of the loops round the present one ends.
    int[] enclosing = new int[CheckSite.DEEPEST_RANK];
    int depth = 0;
    for (int head = heads.nextSetBit(0); head >= 0; head = heads.nextSetBit(head + 1)) {
      int last = lastEdge[head];
      boolean innermost = true;
      boolean edgeInInnerLoop = false;
      for (int inner = heads.nextSetBit(head + 1);
          inner >= 0 && inner <= last;
          inner = heads.nextSetBit(inner + 1)) {
        innermost = false;
        edgeInInnerLoop |= lastEdge[inner] >= last;
      }
      while (depth > 0 && enclosing[depth - 1] < head) {
        depth--;
      }
      int rank = depth;
      if (depth < enclosing.length) {
        enclosing[depth++] = last;
      }
      if (innermost && sysmonRetakes && CountedLoop.matches(scan, code, head, last)) {
        if (!makesCalls(head, last)) {
          continue;
        }
        rank = CheckSite.LAST_RESORT;
      }
      // On a lone edge the check costs a loop that never repeats nothing. But an inner loop's exit
      // test may be that edge, and several edges would need a check each: the head then serves.
      if (headsWithSeveralEdges.get(head) || edgeInInnerLoop) {
        if (!tryCheck(head, rank)) {
          checkEveryEdge(head, last, rank);
        }
      } else if (!tryCheck(last, rank)) {
        tryCheck(head, rank);
      }
    }
  }

  private boolean makesCalls(int head, int last) {
    for (int i = head; i <= last; i++) {
      if (Bytecodes.isCall(code.opcode(i)) && !scan.callee(code, i).harmless()) {
        return true;
      }
    }
    return false;
  }

  private void checkEveryEdge(int head, int last, int rank) {
    for (int i = head; i <= last; i++) {
      for (int target : code.targets(i)) {
        if (target == head) {
          tryCheck(i, rank);
        }
      }
    }
  }

  /**
   * A handler that covers its own check would catch a stack overflow there for ever, so it gets one
   * only as the last resort, and never if its job is to release a monitor.
   */
  private void placeInHandlerLoop(Code.Handler handler) {
    for (Code.Handler other : code.handlers) {
      if (other.entry() == handler.entry()
          && other.covers(handler.entry())
          && (sysmonRetakes || exitsMonitor(other))) {
        return;
      }
    }
    tryCheck(handler.entry(), 0);
  }

  private boolean exitsMonitor(Code.Handler handler) {
    for (int i = handler.entry(); i < handler.end(); i++) {
      if (code.opcode(i) == MONITOREXIT) {
        return true;
      }
    }
    return false;
  }

  private boolean tryCheck(int instruction, int rank) {
    int site = instruction;
    // Frames name an uninitialised object by the label of its "new", so nothing may come between.
    while (site < code.count - 1 && code.opcode(site) == NEW) {
      site++;
    }
    boolean safe =
        monitors == null || (monitors.proven ? monitors.tryAddCall(site) : !sysmonRetakes);
    if (safe) {
      checks.set(site);
      ranks[site] = (byte) rank;
    }
    return safe;
  }
}
