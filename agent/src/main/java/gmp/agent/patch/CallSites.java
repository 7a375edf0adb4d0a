package gmp.agent.patch;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * Finds, without decoding any code, the methods that may contain a call that an edit is after.
 * Decoding every method of a patched class would be the largest part of the agent's start-up.
 */
final class CallSites {
  private static final int METHOD_REF = 10;
  private static final int INTERFACE_METHOD_REF = 11;

  private final ClassReader in;
  private final byte[] bytes;
  private final char[] text;
  private final Set<String> natives = new HashSet<>();

  /** Where each method begins, and where the last one ends. */
  private final int[] methods;

  /** By constant pool index. */
  private final boolean[] wanted;

  CallSites(ClassReader in, byte[] bytes, List<Edit> edits) {
    this.in = in;
    this.bytes = bytes;
    this.text = new char[in.getMaxStringLength()];
    int at = in.header + 8 + 2 * in.readUnsignedShort(in.header + 6);
    int[] fields = members(at);
    methods = members(fields[fields.length - 1]);
    for (int i = 0; i < methods.length - 1; i++) {
      if ((in.readUnsignedShort(methods[i]) & Opcodes.ACC_NATIVE) != 0) {
        natives.add(in.readUTF8(methods[i] + 2, text).concat(in.readUTF8(methods[i] + 4, text)));
      }
    }
    wanted = new boolean[in.getItemCount()];
    for (int index = 1; index < wanted.length; index++) {
      int item = in.getItem(index);
      if (item > 0 && (bytes[item - 1] == METHOD_REF || bytes[item - 1] == INTERFACE_METHOD_REF)) {
        int member = in.getItem(in.readUnsignedShort(item + 2));
        wanted[index] =
            editOf(
                    edits,
                    in.readClass(item, text),
                    in.readUTF8(member, text),
                    in.readUTF8(member + 2, text))
                != null;
      }
    }
  }

  /** The first of {@code edits} that applies to a call. */
  @Nullable Edit editOf(List<Edit> edits, String owner, String name, String descriptor) {
    for (int i = 0; i < edits.size(); i++) {
      Edit edit = edits.get(i);
      boolean applies =
          edit.kind == Edit.WRAP_NATIVE_CALLS
              ? owner.equals(in.getClassName())
                  && natives.contains(name.concat(descriptor))
                  && !edit.excepted.contains(name)
              : edit.isOfCalls() && edit.appliesToCall(owner, name, descriptor);
      if (applies) {
        return edit;
      }
    }
    return null;
  }

  /** May be true by accident, when other bytes look like such a call, but is never false by one. */
  boolean mayBeIn(int method) {
    for (int at = methods[method], end = methods[method + 1] - 2; at < end; at++) {
      int opcode = bytes[at] & 0xFF;
      if (opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.INVOKEINTERFACE) {
        int index = in.readUnsignedShort(at + 1);
        if (index < wanted.length && wanted[index]) {
          return true;
        }
      }
    }
    return false;
  }

  private int[] members(int countAt) {
    int[] starts = new int[in.readUnsignedShort(countAt) + 1];
    int at = countAt + 2;
    for (int i = 0; i < starts.length - 1; i++) {
      starts[i] = at;
      int attributes = in.readUnsignedShort(at + 6);
      at += 8;
      for (int j = 0; j < attributes; j++) {
        at += 6 + in.readInt(at + 2);
      }
    }
    starts[starts.length - 1] = at;
    return starts;
  }
}
