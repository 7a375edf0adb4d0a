package gmp.agent.bytecode.patch;

import gmp.agent.bytecode.ClassFile;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Finds, without decoding any code, the methods that may contain a call that an edit is after.
 * Decoding every method of a patched class would be the largest part of the agent's start-up.
 */
final class CallSites {
  private static final int METHOD_REF = 10;
  private static final int INTERFACE_METHOD_REF = 11;

  private final ClassFile in;
  private final Set<String> natives = new HashSet<>();

  /** By constant pool index. */
  private final boolean[] wanted;

  CallSites(ClassFile in, List<Edit> edits) {
    this.in = in;
    byte[] bytes = in.file;
    char[] text = in.buffer;
    for (int i = 0; i < in.methodCount(); i++) {
      if ((in.methodAccess(i) & Opcodes.ACC_NATIVE) != 0) {
        natives.add(in.methodName(i).concat(in.methodDescriptor(i)));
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
    byte[] bytes = in.file;
    for (int at = in.methodStart(method), end = in.methodStart(method + 1) - 2; at < end; at++) {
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
}
