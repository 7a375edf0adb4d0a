package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.Bytecodes.ALOAD_3;
import static gmp.agent.bytecode.rewrite.Bytecodes.ASTORE_3;
import static gmp.agent.bytecode.rewrite.Bytecodes.ILOAD_0;
import static gmp.agent.bytecode.rewrite.Bytecodes.ISTORE_0;
import static gmp.agent.bytecode.rewrite.Bytecodes.JSR_W;
import static gmp.agent.bytecode.rewrite.Bytecodes.WIDE;
import static gmp.agent.bytecode.rewrite.Bytecodes.fixedLength;
import static gmp.agent.bytecode.rewrite.Bytecodes.isShortJump;
import static gmp.agent.bytecode.rewrite.Bytecodes.isSwitch;
import static gmp.agent.bytecode.rewrite.Bytecodes.isWideJump;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.Arrays;
import java.util.BitSet;
import org.objectweb.asm.ClassReader;

/**
 * One method's bytecode, read in place. Instructions are numbered from 0; an "offset" counts bytes.
 * Malformed code ends in a runtime exception.
 */
final class Code {
  static final int MAX_LENGTH = 65_535;

  /**
   * The attribute's name and length, the sizes of the stack and the variables, the code's length.
   */
  static final int HEADER_LENGTH = 14;

  private static final int[] NO_TARGETS = {};

  /** An entry of the exception table, in instruction numbers; {@code end} is exclusive. */
  record Handler(int start, int end, int entry, boolean catchesAll) {
    boolean covers(int instruction) {
      return instruction >= start && instruction < end;
    }
  }

  private final ClassReader reader;

  /** The position of the first instruction in the class file. */
  final int base;

  /** Each instruction's offset, then the code's length. */
  private final char[] offsets;

  final int length;
  final int count;
  final Handler[] handlers;
  final boolean jumpsBack;
  final boolean entersMonitor;
  private final int switches;
  private final int longestShortJump;

  /** Reads the Code attribute at {@code position}. */
  @DontInline
  Code(ClassReader reader, int position) {
    this.reader = reader;
    base = position + HEADER_LENGTH;
    length = reader.readInt(base - 4);
    require(length > 0 && length <= MAX_LENGTH, "bad code length");
    offsets = new char[length + 1];
    int instructions = 0;
    int switchCount = 0;
    int longest = 0;
    boolean back = false;
    boolean monitor = false;
    int offset = 0;
    for (; offset < length; instructions++) {
      offsets[instructions] = (char) offset;
      int opcode = reader.readByte(base + offset);
      if (isShortJump(opcode)) {
        int distance = reader.readShort(base + offset + 1);
        longest = Math.max(longest, Math.abs(distance));
        back |= distance <= 0;
      } else if (isSwitch(opcode) || isWideJump(opcode)) {
        switchCount += isSwitch(opcode) ? 1 : 0;
        for (int distance : distances(offset)) {
          back |= distance <= 0;
        }
      }
      monitor |= opcode == MONITORENTER;
      offset = offsetAfter(reader, base, offset);
    }
    require(offset == length, "truncated instruction");
    offsets[instructions] = (char) length;
    count = instructions;
    switches = switchCount;
    longestShortJump = longest;
    jumpsBack = back;
    entersMonitor = monitor;
    handlers = new Handler[reader.readUnsignedShort(base + length)];
    for (int i = 0; i < handlers.length; i++) {
      int row = base + length + 2 + 8 * i;
      handlers[i] =
          new Handler(
              instructionAt(reader.readUnsignedShort(row)),
              instructionAt(reader.readUnsignedShort(row + 2)),
              instructionAt(reader.readUnsignedShort(row + 4)),
              reader.readUnsignedShort(row + 6) == 0);
    }
  }

  static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }

  /** Where the next instruction begins, in the code at {@code base}. */
  static int offsetAfter(ClassReader reader, int base, int offset) {
    int opcode = reader.readByte(base + offset);
    int fixed = opcode <= JSR_W ? fixedLength(opcode) : 0;
    return fixed > 0 ? offset + fixed : offsetAfterIrregular(reader, base, offset, opcode);
  }

  @DontInline
  private static int offsetAfterIrregular(ClassReader reader, int base, int offset, int opcode) {
    if (opcode == WIDE) {
      return offset + (reader.readByte(base + offset + 1) == IINC ? 6 : 4);
    } else if (opcode == TABLESWITCH) {
      return switchTable(offset) + 12 + 4 * cases(reader, base, offset);
    }
    require(opcode == LOOKUPSWITCH, "unknown opcode");
    return switchTable(offset) + 8 + 8 * cases(reader, base, offset);
  }

  /** A switch's operands are aligned to four bytes. */
  static int switchTable(int offset) {
    return (offset + 4) & ~3;
  }

  private static int cases(ClassReader reader, int base, int offset) {
    int table = base + switchTable(offset);
    long cases = reader.readInt(table + 4);
    if (reader.readByte(base + offset) == TABLESWITCH) {
      cases = reader.readInt(table + 8) - cases + 1;
    }
    require(cases >= 0 && cases <= MAX_LENGTH, "bad switch");
    return (int) cases;
  }

  @DontInline
  private int[] distances(int offset) {
    int opcode = reader.readByte(base + offset);
    if (isShortJump(opcode)) {
      return new int[] {reader.readShort(base + offset + 1)};
    } else if (isWideJump(opcode)) {
      return new int[] {reader.readInt(base + offset + 1)};
    } else if (!isSwitch(opcode)) {
      return NO_TARGETS;
    }
    int table = base + switchTable(offset);
    int stride = opcode == TABLESWITCH ? 4 : 8;
    int[] distances = new int[cases(reader, base, offset) + 1];
    distances[0] = reader.readInt(table);
    for (int i = 1; i < distances.length; i++) {
      distances[i] = reader.readInt(table + 12 + stride * (i - 1));
    }
    return distances;
  }

  /** The instruction at an offset; {@link #count} for the end of the code. */
  @DontInline
  private int instructionAt(int offset) {
    int instruction = Arrays.binarySearch(offsets, 0, count + 1, (char) offset);
    require(instruction >= 0 && offsets[instruction] == offset, "offset inside an instruction");
    return instruction;
  }

  int attributeStart() {
    return base - HEADER_LENGTH;
  }

  int attributeEnd() {
    return attributeStart() + 6 + reader.readInt(attributeStart() + 2);
  }

  int maxStack() {
    return reader.readUnsignedShort(base - 8);
  }

  boolean hasSwitches() {
    return switches > 0;
  }

  /** An instruction's offset; {@link #length} for {@link #count}. */
  int offset(int instruction) {
    return offsets[instruction];
  }

  /** An instruction's length if it stood at another offset, on which a switch's padding depends. */
  @DontInline
  int lengthAt(int instruction, int offset) {
    int end = offsets[instruction + 1];
    return isSwitch(opcode(instruction))
        ? switchTable(offset) - offset + end - switchTable(offsets[instruction])
        : end - offsets[instruction];
  }

  /** The opcode, with {@code iload_1}, {@code wide iload} and their kin given as {@code iload}. */
  @DontInline
  int opcode(int instruction) {
    int position = base + offsets[instruction];
    int opcode = reader.readByte(position);
    if (opcode >= ILOAD_0 && opcode <= ALOAD_3) {
      return ILOAD + (opcode - ILOAD_0) / 4;
    } else if (opcode >= ISTORE_0 && opcode <= ASTORE_3) {
      return ISTORE + (opcode - ISTORE_0) / 4;
    }
    return opcode == WIDE ? reader.readByte(position + 1) : opcode;
  }

  /** The local variable of a load, a store or an {@code iinc}. */
  @DontInline
  int local(int instruction) {
    int position = base + offsets[instruction];
    int opcode = reader.readByte(position);
    if (opcode == WIDE) {
      return reader.readUnsignedShort(position + 2);
    } else if (fixedLength(opcode) > 1) {
      return reader.readByte(position + 1);
    }
    return (opcode - (opcode >= ISTORE_0 ? ISTORE_0 : ILOAD_0)) % 4;
  }

  /** The constant-pool index of a call. */
  int constant(int instruction) {
    return reader.readUnsignedShort(base + offsets[instruction] + 1);
  }

  /** Where an instruction can jump, not counting the next one or a handler. */
  @DontInline
  int[] targets(int instruction) {
    int[] targets = distances(offsets[instruction]);
    for (int i = 0; i < targets.length; i++) {
      targets[i] = instructionAt(offsets[instruction] + targets[i]);
    }
    return targets;
  }

  /** The length with a prologue of so many bytes, and a check before each marked instruction. */
  @DontInline
  int lengthWith(int prologue, BitSet checks) {
    if (switches == 0) {
      return length + prologue + BridgeCalls.CHECK_LENGTH * checks.cardinality();
    }
    return Layout.tabulate(this, prologue, checks)[length];
  }

  /** Whether every 16-bit jump surely still reaches. Widening one would need a new frame. */
  boolean jumpsReachWith(BitSet checks) {
    int mostPadding = 3 * switches;
    return longestShortJump + BridgeCalls.CHECK_LENGTH * checks.cardinality() + mostPadding
        <= Short.MAX_VALUE;
  }
}
