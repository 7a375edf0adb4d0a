package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.TABLESWITCH;
import static org.objectweb.asm.Opcodes.V1_6;

/** Writes one method's Code attribute with its prologue, its checks and its replaced calls. */
final class CodeSplicer {
  private final ClassSplicer constants;
  private final ClassScan in;
  private final MethodScan method;
  private final Code code;
  private final Bytes out;
  private final Layout layout;

  CodeSplicer(ClassSplicer constants, ClassScan in, MethodScan method, Code code, Bytes out) {
    this.constants = constants;
    this.in = in;
    this.method = method;
    this.code = code;
    this.out = out;
    layout = Layout.of(code, method);
  }

  void write() {
    int attributeLength = out.size() + 2;
    out.copy(in.file, code.attributeStart(), code.base);
    int codeLength = out.size() - 4;
    if (method.prologueCheck || !method.loopChecks.isEmpty()) {
      out.patchShort(codeLength - 4, Math.min(code.maxStack() + 1, Character.MAX_VALUE));
    }
    writeInstructions();
    out.patchLength(codeLength);
    writeAttributes(writeHandlers(code.base + code.length));
    out.patchLength(attributeLength);
  }

  private void writeInstructions() {
    int start = out.size();
    if (method.runPrologue) {
      call(BridgeMethod.THREAD_BEGINS);
    }
    if (method.prologueCheck) {
      check(method.site(in.name, 0));
    }
    if (layout.isRigid() && !method.replacesCalls()) {
      out.copy(in.file, code.base, code.base + code.length);
      return;
    }
    for (int i = 0; i < code.count; i++) {
      if (method.loopChecks.get(i)) {
        check(method.loopSite(in.name, i));
      }
      writeInstruction(i, out.size() - start);
    }
  }

  private void writeInstruction(int instruction, int newOffset) {
    int opcode = code.opcode(instruction);
    int offset = code.offset(instruction);
    int position = code.base + offset;
    BridgeMethod replacement = method.replacementAt(instruction);
    if (replacement != null) {
      call(replacement);
    } else if (Bytecodes.isShortJump(opcode)) {
      out.putByte(opcode);
      out.putShort(layout.moved(offset + in.readShort(position + 1)) - newOffset);
    } else if (Bytecodes.isWideJump(opcode)) {
      out.putByte(opcode);
      out.putInt(layout.moved(offset + in.readInt(position + 1)) - newOffset);
    } else if (Bytecodes.isSwitch(opcode)) {
      writeSwitch(instruction, newOffset);
    } else {
      out.copy(in.file, position, code.base + code.offset(instruction + 1));
    }
  }

  private void writeSwitch(int instruction, int newOffset) {
    int opcode = code.opcode(instruction);
    int offset = code.offset(instruction);
    out.putByte(opcode);
    for (int padding = newOffset + 1; padding < Code.switchTable(newOffset); padding++) {
      out.putByte(0);
    }
    int table = code.base + Code.switchTable(offset);
    int words = (code.base + code.offset(instruction + 1) - table) / 4;
    for (int word = 0; word < words; word++) {
      // The default comes first. Then two bounds and the distances, or a count and keyed distances.
      boolean isDistance = word == 0 || (word >= 3 && (opcode == TABLESWITCH || word % 2 == 1));
      int value = in.readInt(table + 4 * word);
      out.putInt(isDistance ? layout.moved(offset + value) - newOffset : value);
    }
  }

  private void check(int site) {
    out.putByte(SIPUSH);
    out.putShort(site);
    call(BridgeMethod.CHECK);
  }

  private void call(BridgeMethod callee) {
    out.putByte(INVOKESTATIC);
    out.putShort(constants.constantFor(callee));
  }

  /** Returns the position after the table. */
  private int writeHandlers(int table) {
    out.putShort(code.handlers.length);
    int row = table + 2;
    for (int left = code.handlers.length; left > 0; left--, row += 8) {
      for (int column = 0; column < 6; column += 2) {
        out.putShort(layout.moved(in.readUnsignedShort(row + column)));
      }
      out.copy(in.file, row + 6, row + 8);
    }
    return row;
  }

  /** Those that the JVM does not read are dropped, since they would hold stale offsets. */
  private void writeAttributes(int attributes) {
    int countPosition = out.size();
    out.putShort(0);
    int count = 0;
    int position = attributes + 2;
    for (int left = in.readUnsignedShort(attributes); left > 0; left--) {
      String name = in.attributeName(position);
      boolean lines = name.equals("LineNumberTable");
      boolean frames = name.equals("StackMapTable") && in.version >= V1_6;
      if (lines
          || frames
          || name.equals("LocalVariableTable")
          || name.equals("LocalVariableTypeTable")) {
        int length = out.size() + 2;
        out.copy(in.file, position, position + 8);
        int rows = in.readUnsignedShort(position + 6);
        if (lines) {
          writeLines(position + 8, rows);
        } else if (frames) {
          new FrameMover(in, position + 8, layout, out).write(rows);
        } else {
          writeVariables(position + 8, rows);
        }
        out.patchLength(length);
        count++;
      }
      position = in.afterAttribute(position);
    }
    out.patchShort(countPosition, count);
  }

  private void writeLines(int first, int rows) {
    for (int row = first; row < first + 4 * rows; row += 4) {
      out.putShort(layout.movedStart(in.readUnsignedShort(row)));
      out.putShort(in.readUnsignedShort(row + 2));
    }
  }

  private void writeVariables(int first, int rows) {
    for (int row = first; row < first + 10 * rows; row += 10) {
      int start = in.readUnsignedShort(row);
      int newStart = layout.movedStart(start);
      out.putShort(newStart);
      out.putShort(layout.moved(start + in.readUnsignedShort(row + 2)) - newStart);
      out.copy(in.file, row + 4, row + 10);
    }
  }
}
