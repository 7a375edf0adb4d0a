package gmp.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Loads a second copy of the scheduler and the simulator, in which a thread can be held up at every
 * volatile access, atomic operation and monitor, and not only where it calls its platform.
 */
final class InterleavingLoader extends RewritingLoader {
  private static final String PACKAGE = "gmp/runtime/";

  private final Map<String, ClassNode> shapes = new HashMap<>();

  InterleavingLoader(List<Path> classPath) throws IOException {
    super(classPath);
  }

  /** Runs {@link Simulation} for one seed on the rewritten classes. */
  void simulate(long seed) throws ReflectiveOperationException {
    call(Interleaver.class, "simulate", seed);
  }

  @Override
  void rewrite(String className, MethodNode method) {
    // World's monitor stays real: it asks the JVM who holds it, and is never contended here.
    boolean monitors = !className.equals(World.class.getName());
    InsnList code = method.instructions;
    boolean locks = (method.access & Opcodes.ACC_SYNCHRONIZED) != 0;
    for (AbstractInsnNode insn : code.toArray()) {
      int opcode = insn.getOpcode();
      if (touchesSharedMemory(insn) && !method.name.equals("<clinit>")) {
        code.insertBefore(insn, hook("point", "()V"));
      } else if (monitors && opcode == Opcodes.MONITORENTER) {
        code.set(insn, monitorCall("lock"));
      } else if (monitors && opcode == Opcodes.MONITOREXIT) {
        code.set(insn, monitorCall("unlock"));
      } else if (locks && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
        code.insertBefore(insn, new VarInsnNode(Opcodes.ALOAD, 0));
        code.insertBefore(insn, monitorCall("unlock"));
      }
    }
    if (locks) {
      method.access &= ~Opcodes.ACC_SYNCHRONIZED;
      code.insert(monitorCall("lock"));
      code.insert(new VarInsnNode(Opcodes.ALOAD, 0));
    }
  }

  private boolean touchesSharedMemory(AbstractInsnNode insn) {
    if (insn instanceof MethodInsnNode call) {
      return call.owner.startsWith("java/util/concurrent/atomic/") && !call.name.equals("<init>");
    }
    return insn instanceof FieldInsnNode access
        && access.owner.startsWith(PACKAGE)
        && shapes.computeIfAbsent(access.owner, this::read).fields.stream()
            .anyMatch(f -> f.name.equals(access.name) && (f.access & Opcodes.ACC_VOLATILE) != 0);
  }

  private static MethodInsnNode monitorCall(String name) {
    return hook(name, "(Ljava/lang/Object;)V");
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, PACKAGE + "Interleaver", name, descriptor);
  }
}
