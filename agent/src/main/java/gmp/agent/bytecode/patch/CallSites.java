package gmp.agent.bytecode.patch;

import gmp.agent.bytecode.ClassFile;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Finds the calls that a class's edits are after, and without decoding it, the code with one. */
final class CallSites {
  private static final int METHOD_REF = 10;
  private static final int INTERFACE_METHOD_REF = 11;

  /** A method that the constant pool refers to. */
  static final class Callee {
    final String owner;
    final String name;
    final String descriptor;

    private Callee(String owner, String name, String descriptor) {
      this.owner = owner;
      this.name = name;
      this.descriptor = descriptor;
    }
  }

  private final ClassFile in;
  private final Texts texts;
  private final Set<String> natives = new HashSet<>();

  /** By constant pool index. It is empty if no call is wanted. */
  private @Nullable Callee[] wanted = new Callee[0];

  CallSites(ClassFile in, Texts texts, List<Edit> edits) {
    this.texts = texts;
    this.in = in;
    NameLengths lengths = new NameLengths();
    for (Edit edit : edits) {
      if (edit.kind == Edit.WRAP_NATIVE_CALLS) {
        findNatives(lengths);
      } else if (edit.isOfCalls()) {
        lengths.add(edit.call);
      }
    }
    if (!lengths.isEmpty()) {
      findCallees(edits, lengths);
    }
  }

  private void findNatives(NameLengths lengths) {
    for (int i = 0; i < in.methodCount(); i++) {
      if ((in.methodAccess(i) & Opcodes.ACC_NATIVE) != 0) {
        natives.add(texts.methodName(i).concat(texts.methodDescriptor(i)));
        lengths.add(texts.methodName(i));
      }
    }
  }

  private void findCallees(List<Edit> edits, NameLengths lengths) {
    byte[] bytes = in.file;
    for (int index = in.getItemCount() - 1; index > 0; index--) {
      int item = in.getItem(index);
      if (item > 0 && (bytes[item - 1] == METHOD_REF || bytes[item - 1] == INTERFACE_METHOD_REF)) {
        int member = in.getItem(in.readUnsignedShort(item + 2));
        if (lengths.mayHave(in, member) && isNamedBy(edits, texts.at(member))) {
          Callee callee = new Callee(texts.classAt(item), texts.at(member), texts.at(member + 2));
          if (editOf(edits, callee) != null) {
            wanted = wanted.length > 0 ? wanted : new Callee[index + 1];
            wanted[index] = callee;
          }
        }
      }
    }
  }

  private boolean isNamedBy(List<Edit> edits, String name) {
    for (int i = 0; i < edits.size(); i++) {
      if (edits.get(i).call.startsWith(name)) {
        return true;
      }
    }
    return !natives.isEmpty();
  }

  boolean isEmpty() {
    return wanted.length == 0;
  }

  /** The method at an index of the constant pool, if some edit is after it. */
  @Nullable Callee wantedAt(int index) {
    return index < wanted.length ? wanted[index] : null;
  }

  /** The first of {@code edits} that applies to a call. */
  @Nullable Edit editOf(List<Edit> edits, Callee callee) {
    for (int i = 0; i < edits.size(); i++) {
      Edit edit = edits.get(i);
      boolean applies =
          edit.kind == Edit.WRAP_NATIVE_CALLS
              ? callee.owner.equals(texts.className())
                  && natives.contains(callee.name.concat(callee.descriptor))
                  && !edit.excepted.contains(callee.name)
              : edit.isOfCalls()
                  && edit.appliesToCall(callee.owner, callee.name, callee.descriptor);
      if (applies) {
        return edit;
      }
    }
    return null;
  }

  /**
   * Whether the code between two positions makes a call that one of these edits is after. It may be
   * true by accident, when other bytes look like such a call, but is never false by one.
   */
  boolean mayBeIn(int start, int end, List<Edit> edits) {
    byte[] bytes = in.file;
    for (int at = nextCall(bytes, start, end - 2); at >= 0; at = nextCall(bytes, at + 1, end - 2)) {
      Callee callee = wantedAt(in.readUnsignedShort(at + 1));
      if (callee != null && editOf(edits, callee) != null) {
        return true;
      }
    }
    return false;
  }

  /** The loop is by itself, so that it is all that the JIT compiles. */
  private static int nextCall(byte[] bytes, int start, int end) {
    for (int at = start; at < end; at++) {
      if (bytes[at] <= (byte) Opcodes.INVOKEINTERFACE
          && bytes[at] >= (byte) Opcodes.INVOKEVIRTUAL) {
        return at;
      }
    }
    return -1;
  }
}
