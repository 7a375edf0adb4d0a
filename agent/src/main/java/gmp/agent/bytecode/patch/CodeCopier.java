package gmp.agent.bytecode.patch;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.bytecode.rewrite.Bytecodes;
import gmp.agent.bytecode.rewrite.Bytes;
import gmp.agent.bytecode.rewrite.FrameMover;
import gmp.agent.bytecode.rewrite.Layout;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies one Code attribute, while a {@link MethodPatcher} puts more instructions in. Those take
 * over the offset of the one that they precede, and so its frame, its handlers and its line. The
 * methods are called in the order in which they are declared.
 */
final class CodeCopier {
  /**
   * The attribute's name and length, the sizes of the stack and the variables, the code's length.
   */
  static final int HEADER_BYTES = 14;

  private static final int SAME_FRAME = 251;
  private static final int FULL_FRAME = 255;
  private static final int OBJECT_ITEM = 7;

  private static final byte[] LENGTHS = lengths();

  private final ClassPatcher owner;
  private final ClassFile in;
  private final Bytes out;

  /** The positions of the first instruction, in the old file and in the output. */
  private final int base;

  private final int newBase;
  private final int length;

  /** Each instruction's new offset, by its old one. */
  private final int[] moved;

  /** For each jump: the position of its distance, its size, its new offset and its old target. */
  private final List<int[]> jumps = new ArrayList<>();

  /** The offsets in the prologue that are jumped to. */
  private final List<Integer> landings = new ArrayList<>();

  /** For each added handler: its offset, and the constant of the class that it catches. */
  private final List<int[]> handlers = new ArrayList<>();

  CodeCopier(ClassPatcher owner, int attribute, int moreStack) {
    this.owner = owner;
    in = owner.in;
    out = owner.out;
    base = attribute + HEADER_BYTES;
    length = in.readInt(base - 4);
    moved = new int[length + 1];
    out.copy(in.file, attribute, base);
    newBase = out.size();
    out.patchShort(newBase - 8, in.readUnsignedShort(base - 8) + moreStack);
  }

  private static byte[] lengths() {
    byte[] lengths = new byte[Bytecodes.JSR_W + 1];
    for (int opcode = 0; opcode < lengths.length; opcode++) {
      lengths[opcode] = (byte) Bytecodes.fixedLength(opcode);
    }
    return lengths;
  }

  private int newOffset() {
    return out.size() - newBase;
  }

  /** The prologue jumps to the next instruction, with the method's first variables and no stack. */
  void land() {
    landings.add(newOffset());
  }

  void copyInstructions(MethodPatcher patcher) {
    byte[] file = in.file;
    int copied = 0;
    int shift = newOffset();
    for (int offset = 0; offset < length; ) {
      moved[offset] = offset + shift;
      int opcode = file[base + offset] & 0xff;
      int next = offset + LENGTHS[opcode];
      if (opcode >= IFEQ && needsWork(opcode, offset)) {
        out.copy(file, base + copied, base + offset);
        next = copyOne(opcode, offset, patcher);
        copied = next;
        shift = newOffset() - next;
      }
      offset = next;
    }
    out.copy(file, base + copied, base + length);
    moved[length] = newOffset();
  }

  private boolean needsWork(int opcode, int offset) {
    if (opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE) {
      return owner.sites.wantedAt(in.readUnsignedShort(base + offset + 1)) != null;
    }
    // The first range has jumps, switches and returns. The second has the prefix and more jumps.
    return opcode <= RETURN || opcode >= Bytecodes.WIDE;
  }

  /** Returns the offset of the next instruction. */
  private int copyOne(int opcode, int offset, MethodPatcher patcher) {
    int at = base + offset;
    if (Bytecodes.isSwitch(opcode)) {
      return copySwitch(opcode, offset);
    }
    int size = opcode != Bytecodes.WIDE ? LENGTHS[opcode] : in.readByte(at + 1) == IINC ? 6 : 4;
    if (opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE) {
      patcher.writeCall(at, at + size);
      return offset + size;
    }
    if (Bytecodes.isShortJump(opcode)) {
      jumps.add(new int[] {out.size() + 1, 2, newOffset(), offset + in.readShort(at + 1)});
    } else if (Bytecodes.isWideJump(opcode)) {
      jumps.add(new int[] {out.size() + 1, 4, newOffset(), offset + in.readInt(at + 1)});
    } else if (Bytecodes.isReturn(opcode)) {
      patcher.beforeReturn(opcode);
    }
    out.copy(in.file, at, at + size);
    return offset + size;
  }

  private int copySwitch(int opcode, int offset) {
    int from = newOffset();
    out.putByte(opcode);
    while (newOffset() % 4 != 0) {
      out.putByte(0);
    }
    int table = base + (offset + 4 & ~3);
    boolean dense = opcode == TABLESWITCH;
    int words =
        dense ? 4 + in.readInt(table + 8) - in.readInt(table + 4) : 2 + 2 * in.readInt(table + 4);
    for (int word = 0; word < words; word++) {
      int value = in.readInt(table + 4 * word);
      // The default comes first. Then two bounds and the distances, or a count and keyed distances.
      if (word == 0 || (word >= 3 && (dense || word % 2 == 1))) {
        jumps.add(new int[] {out.size(), 4, from, offset + value});
      }
      out.putInt(value);
    }
    return table + 4 * words - base;
  }

  /** What is written next handles all the code so far but the prologue, after its own handlers. */
  void beginHandler(String caught) {
    handlers.add(new int[] {newOffset(), owner.constants.type(caught)});
  }

  void finish() {
    require(newOffset() <= Character.MAX_VALUE);
    out.patchLength(newBase - 4);
    for (int[] jump : jumps) {
      int distance = moved[jump[3]] - jump[2];
      if (jump[1] == 4) {
        out.patchShort(jump[0], distance >> 16);
      } else {
        require(distance == (short) distance);
      }
      out.patchShort(jump[0] + jump[1] - 2, distance);
    }
    writeAttributes(writeHandlers(base + length));
    out.patchLength(newBase - HEADER_BYTES + 2);
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new IllegalArgumentException("a method would be too long");
    }
  }

  /** Returns the position after the table. */
  private int writeHandlers(int table) {
    int rows = in.readUnsignedShort(table);
    out.putShort(rows + handlers.size());
    int end = table + 2 + 8 * rows;
    for (int at = table + 2; at < end; at += 2) {
      int value = in.readUnsignedShort(at);
      out.putShort((at - table) % 8 == 0 ? value : moved[value]);
    }
    for (int[] handler : handlers) {
      out.putShort(moved[0]);
      out.putShort(handler[0]);
      out.putShort(handler[0]);
      out.putShort(handler[1]);
    }
    return end;
  }

  /** Those that the JVM does not read are dropped, since they would hold stale offsets. */
  private void writeAttributes(int attributes) {
    int countPosition = out.size();
    out.putShort(0);
    int count = 0;
    int frames = -1;
    int at = attributes + 2;
    for (int left = in.readUnsignedShort(attributes); left > 0; left--) {
      String name = owner.texts.at(at);
      boolean lines = name.equals("LineNumberTable");
      if (lines || name.equals("LocalVariableTable") || name.equals("LocalVariableTypeTable")) {
        copyRows(at, lines ? 4 : 10);
        count++;
      } else if (name.equals("StackMapTable")) {
        frames = at;
      }
      at = in.afterAttribute(at);
    }
    if (frames >= 0 || !landings.isEmpty() || !handlers.isEmpty()) {
      writeFrames(frames);
      count++;
    }
    out.patchShort(countPosition, count);
  }

  /** Each row begins with an offset. A variable's is the longer, and goes on with a length. */
  private void copyRows(int attribute, int rowBytes) {
    int end = in.afterAttribute(attribute);
    int shift = out.size() - attribute;
    out.copy(in.file, attribute, end);
    for (int row = attribute + 8; row < end; row += rowBytes) {
      int start = in.readUnsignedShort(row);
      out.patchShort(row + shift, moved[start]);
      if (rowBytes > 4) {
        int scopeEnd = moved[start + in.readUnsignedShort(row + 2)];
        out.patchShort(row + shift + 2, scopeEnd - moved[start]);
      }
    }
  }

  /** Takes the position of the method's own frames, or -1. */
  private void writeFrames(int attribute) {
    int own = attribute < 0 ? 0 : in.readUnsignedShort(attribute + 6);
    int lengthPosition = owner.beginAttribute("StackMapTable");
    out.putShort(landings.size() + own + handlers.size());
    int last = -1;
    for (int landing : landings) {
      out.putByte(SAME_FRAME);
      out.putShort(landing - last - 1);
      last = landing;
    }
    last = new FrameMover(in, attribute + 8, Layout.of(moved), out).writeAfter(last, own);
    for (int[] handler : handlers) {
      out.putByte(FULL_FRAME);
      out.putShort(handler[0] - last - 1);
      out.putShort(0); // No variables.
      out.putShort(1);
      out.putByte(OBJECT_ITEM);
      out.putShort(handler[1]);
      last = handler[0];
    }
    out.patchLength(lengthPosition);
  }
}
