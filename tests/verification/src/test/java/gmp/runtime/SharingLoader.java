package gmp.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Has the scheduler tell {@link Sharing} of each store, atomic update and lock. */
final class SharingLoader extends RewritingLoader {
  private static final Type OBJECT = Type.getType(Object.class);

  /** What each array store takes, in the order of their opcodes. */
  private static final Type[] ELEMENTS = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    OBJECT,
    Type.INT_TYPE,
    Type.INT_TYPE,
    Type.INT_TYPE
  };

  SharingLoader(List<Path> classPath) throws IOException {
    super(classPath);
  }

  @Override
  void rewrite(String className, MethodNode method) {
    if (method.name.startsWith("<")) {
      return;
    }
    String site = className.substring(className.lastIndexOf('.') + 1) + ".";
    InsnList code = method.instructions;
    int free = method.maxLocals;
    for (AbstractInsnNode insn : code.toArray()) {
      int opcode = insn.getOpcode();
      if (opcode == Opcodes.PUTFIELD && insn instanceof FieldInsnNode field) {
        String owner = field.owner.substring(field.owner.lastIndexOf('/') + 1);
        code.insertBefore(
            insn, report(free, owner + "." + field.name, false, Type.getType(field.desc)));
      } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
        code.insertBefore(
            insn,
            report(free, site + "array", true, Type.INT_TYPE, ELEMENTS[opcode - Opcodes.IASTORE]));
      } else if (opcode == Opcodes.MONITORENTER) {
        code.insertBefore(insn, report(free, site + "lock", false));
      } else if (insn instanceof MethodInsnNode call && isAtomicUpdate(call)) {
        boolean updater = call.owner.endsWith("FieldUpdater");
        code.insertBefore(
            insn, report(free, site + "atomic", updater, Type.getArgumentTypes(call.desc)));
      }
    }
    if ((method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
      InsnList entry = report(free, site + "lock", false);
      entry.insert(new VarInsnNode(Opcodes.ALOAD, 0));
      entry.add(new InsnNode(Opcodes.POP));
      code.insert(entry);
    }
  }

  private static boolean isAtomicUpdate(MethodInsnNode call) {
    return call.getOpcode() == Opcodes.INVOKEVIRTUAL
        && call.owner.startsWith("java/util/concurrent/atomic/")
        && !call.name.equals("get");
  }

  /**
   * Reports the object that lies under the operands, and leaves the stack as it was.
   *
   * @param keyed whether the first operand is part of the location: an index or an updater's target
   */
  private static InsnList report(int free, String name, boolean keyed, Type... operands) {
    InsnList code = new InsnList();
    List<VarInsnNode> loads = new ArrayList<>();
    for (int i = operands.length - 1; i >= 0; i--) {
      code.add(new VarInsnNode(operands[i].getOpcode(Opcodes.ISTORE), free + 2 * i));
      loads.add(0, new VarInsnNode(operands[i].getOpcode(Opcodes.ILOAD), free + 2 * i));
    }
    code.add(new InsnNode(Opcodes.DUP));
    code.add(
        keyed
            ? new VarInsnNode(loads.get(0).getOpcode(), free)
            : new InsnNode(Opcodes.ACONST_NULL));
    code.add(new LdcInsnNode(name));
    Type key = keyed && operands[0].equals(Type.INT_TYPE) ? Type.INT_TYPE : OBJECT;
    String descriptor =
        Type.getMethodDescriptor(Type.VOID_TYPE, OBJECT, key, Type.getType(String.class));
    code.add(
        new MethodInsnNode(
            Opcodes.INVOKESTATIC, Type.getInternalName(Sharing.class), "write", descriptor));
    loads.forEach(code::add);
    return code;
  }
}
