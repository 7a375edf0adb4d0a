package gmp.agent.advice;

import gmp.agent.bridge.GmpBridge;
import java.util.Map;
import net.bytebuddy.asm.AsmVisitorWrapper.ForDeclaredMethods.MethodVisitorWrapper;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.pool.TypePool;

/** Passes what a pool's method reads from some of its {@code int} fields through a hook each. */
final class SizeReads implements MethodVisitorWrapper {
  private static final String BRIDGE = Type.getInternalName(GmpBridge.class);

  private final Map<String, Integer> hooksByField;

  SizeReads(Map<String, Integer> hooksByField) {
    this.hooksByField = hooksByField;
  }

  @Override
  public MethodVisitor wrap(
      TypeDescription type,
      MethodDescription method,
      MethodVisitor code,
      Implementation.Context context,
      TypePool types,
      int writerFlags,
      int readerFlags) {
    return new MethodVisitor(Opcodes.ASM9, code) {
      @Override
      public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        Integer hook = hooksByField.get(name);
        if (hook == null || opcode != Opcodes.GETFIELD || !descriptor.equals("I")) {
          super.visitFieldInsn(opcode, owner, name, descriptor);
          return;
        }
        super.visitIntInsn(Opcodes.BIPUSH, hook);
        super.visitInsn(Opcodes.SWAP);
        super.visitInsn(Opcodes.DUP);
        super.visitFieldInsn(opcode, owner, name, descriptor);
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC, BRIDGE, "poolHook", "(ILjava/lang/Object;I)I", false);
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        super.visitMaxs(maxStack + 2, maxLocals);
      }
    };
  }
}
