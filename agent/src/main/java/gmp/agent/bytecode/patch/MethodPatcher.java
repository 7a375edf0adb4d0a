package gmp.agent.bytecode.patch;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;

import gmp.agent.bytecode.ClassFile;
import gmp.agent.bytecode.patch.CallSites.Callee;
import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.bytecode.rewrite.Bytes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Writes the instructions that one method's edits stand for. */
final class MethodPatcher {
  private final ClassPatcher owner;
  private final ClassFile in;
  private final Bytes out;
  private final List<Edit> edits;
  private final boolean isStatic;
  private final boolean isConstructor;
  private final String descriptor;
  private @Nullable Hook exitOnThrow;

  MethodPatcher(ClassPatcher owner, int method, List<Edit> edits) {
    this.owner = owner;
    this.in = owner.in;
    this.out = owner.out;
    this.edits = edits;
    this.isStatic = (in.methodAccess(method) & ACC_STATIC) != 0;
    this.isConstructor = owner.texts.methodName(method).equals("<init>");
    this.descriptor = owner.texts.methodDescriptor(method);
  }

  /** Writes the Code attribute at this position, with the edits. */
  void write(int attribute) {
    CodeCopier code = new CodeCopier(owner, attribute, operandSlots() + 1);
    for (Edit edit : edits) {
      if (edit.kind == Edit.DIVERT) {
        divert(edit, code);
      } else if (edit.kind == Edit.AT_ENTRY) {
        callWithOperands(edit.hook);
        owner.applied(edit);
      }
    }
    code.copyInstructions(this);
    if (exitOnThrow != null && !isConstructor) {
      code.beginHandler("java/lang/Throwable");
      call(exitOnThrow);
      out.putByte(ATHROW);
    }
    for (Edit edit : edits) {
      if (edit.kind == Edit.ON_FULL_HEAP) {
        code.beginHandler("java/lang/OutOfMemoryError");
        call(edit.hook);
        out.putByte(RETURN);
        owner.applied(edit);
      }
    }
    code.finish();
  }

  /** Writes a whole Code attribute, for an edit that replaces a static method. */
  void writeBody(Edit edit) {
    int attributeLength = owner.beginAttribute("Code");
    out.putShort(operandSlots() + 2);
    out.putShort(operandSlots() - 1);
    int codeLength = out.size();
    out.putInt(0);
    if (edit.kind == Edit.IMPLEMENT) {
      loadOperands(Type.getArgumentCount(descriptor));
    } else {
      out.putByte(INVOKESTATIC);
      out.putShort(owner.constants.method(owner.texts.className(), edit.call, descriptor));
    }
    returnResultOf(edit.hook);
    out.patchLength(codeLength);
    out.putShort(0); // No handlers.
    out.putShort(0); // No attributes.
    out.patchLength(attributeLength);
  }

  /** The size of the arguments and of a receiver, whether or not there is one. */
  private int operandSlots() {
    return Type.getArgumentsAndReturnSizes(descriptor) >> 2;
  }

  private void divert(Edit edit, CodeCopier code) {
    callWithOperands(edit.hook);
    int jump = out.size();
    out.putByte(IFEQ);
    out.putShort(0);
    loadOperands(edit.second.arity);
    returnResultOf(edit.second);
    out.patchShort(jump + 1, out.size() - jump);
    code.land();
    // The original code may begin with a frame of its own.
    out.putByte(NOP);
    owner.applied(edit);
  }

  void beforeReturn(int opcode) {
    for (int i = 0; i < edits.size(); i++) {
      Edit edit = edits.get(i);
      if (edit.kind == Edit.AT_RETURN) {
        loadOperands(opcode == RETURN ? edit.hook.arity : edit.hook.arity - 1);
        callFor(edit.hook, Type.getReturnType(descriptor));
        owner.applied(edit);
      }
    }
  }

  /** Writes the call between two positions, which some edit of the class is after. */
  void writeCall(int start, int end) {
    Callee callee = Objects.requireNonNull(owner.sites.wantedAt(in.readUnsignedShort(start + 1)));
    Edit edit = owner.sites.editOf(edits, callee);
    if (edit != null) {
      owner.applied(edit);
    }
    if (edit == null || edit.kind == Edit.EXPECT_CALL) {
      out.copy(in.file, start, end);
    } else if (edit.kind == Edit.REDIRECT) {
      int receivers = in.readByte(start) == INVOKESTATIC ? 0 : 1;
      if (edit.hook.arity > Type.getArgumentCount(callee.descriptor) + receivers) {
        load(ALOAD, 0);
      }
      callFor(edit.hook, Type.getReturnType(callee.descriptor));
    } else {
      callWithOperands(edit.hook);
      out.copy(in.file, start, end);
      if (edit.kind != Edit.BEFORE_CALL) {
        call(edit.second);
        exitOnThrow = edit.second;
      }
    }
  }

  private void call(Hook hook) {
    out.putByte(INVOKESTATIC);
    out.putShort(owner.constants.method(hook.owner, hook.name, hook.descriptor));
  }

  private void callWithOperands(Hook hook) {
    loadOperands(hook.arity);
    call(hook);
  }

  /** Calls the hook, and casts its result if it cannot name the type {@code expected}. */
  private void callFor(Hook hook, Type expected) {
    call(hook);
    if (expected.getSort() >= Type.ARRAY && !expected.equals(Type.getReturnType(hook.descriptor))) {
      out.putByte(CHECKCAST);
      out.putShort(owner.constants.type(expected.getInternalName()));
    }
  }

  private void returnResultOf(Hook hook) {
    Type result = Type.getReturnType(descriptor);
    callFor(hook, result);
    out.putByte(result.getOpcode(IRETURN));
  }

  /** Loads the first {@code count} of the method's receiver and arguments. */
  private void loadOperands(int count) {
    int slot = 0;
    int left = count;
    if (!isStatic && left > 0) {
      load(ALOAD, slot++);
      left--;
    }
    if (left > 0) {
      Type[] arguments = Type.getArgumentTypes(descriptor);
      for (int i = 0; i < left; i++) {
        load(arguments[i].getOpcode(ILOAD), slot);
        slot += arguments[i].getSize();
      }
    }
  }

  /** A method's operands fit in 255 slots, so this needs no wide form. */
  private void load(int opcode, int slot) {
    out.putByte(opcode);
    out.putByte(slot);
  }
}
