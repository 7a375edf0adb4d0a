package gmp.agent.bytecode.rewrite;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Where a method's offsets go once it has its prologue and checks. A loop's check takes over the
 * offset of the instruction after it, and so that one's frame, handlers and line. The prologue
 * precedes offset zero, so no jump repeats it and no handler covers it.
 */
public final class Layout {
  private final int prologue;

  /** By old offset; null if all move by the prologue's length alone. */
  private final int @Nullable [] table;

  private Layout(int prologue, int @Nullable [] table) {
    this.prologue = prologue;
    this.table = table;
  }

  static Layout of(Code code, MethodScan method) {
    int prologue = method.splicedPrologueLength();
    // ASM reads a main afterwards, and needs each scope to begin and end between instructions.
    boolean rigid = method.loopChecks.isEmpty() && !code.hasSwitches() && !method.mainPrologue;
    return new Layout(prologue, rigid ? null : tabulate(code, prologue, method.loopChecks));
  }

  /** Takes the new place of each instruction, and last the new length. */
  public static Layout of(int[] table) {
    return new Layout(table[0], table);
  }

  /** Each offset's new place, and last the new length. */
  static int[] tabulate(Code code, int prologue, BitSet checks) {
    int[] table = new int[code.length + 1];
    int next = prologue;
    for (int i = 0; i < code.count; i++) {
      // The old verifier accepts a line or a scope that begins inside an instruction.
      for (int offset = code.offset(i); offset < code.offset(i + 1); offset++) {
        table[offset] = next;
      }
      next += checks.get(i) ? BridgeCalls.CHECK_LENGTH : 0;
      next += code.lengthAt(i, next);
    }
    table[code.length] = next;
    return table;
  }

  /** Whether every jump keeps its distance, and every switch its padding. */
  boolean isRigid() {
    return table == null;
  }

  public int moved(int offset) {
    return table == null ? offset + prologue : table[offset];
  }

  /** For a line or a variable's scope. The first line and the parameters take in the prologue. */
  public int movedStart(int offset) {
    return offset == 0 ? 0 : moved(offset);
  }
}
