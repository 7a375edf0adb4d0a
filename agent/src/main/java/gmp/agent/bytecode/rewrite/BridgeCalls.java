package gmp.agent.bytecode.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.F_SAME1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Emits, through ASM, the code around a {@code main} and a native method that calls the bridge. */
final class BridgeCalls {
  /** One literal, so that shading relocates it. */
  static final String BRIDGE = "gmp/agent/bridge/GmpBridge";

  static final int CALL_LENGTH = 3;

  /** The site's number is pushed before the call. */
  static final int CHECK_LENGTH = 3 + CALL_LENGTH;

  static final int MAX_MAIN_PROLOGUE_LENGTH = 19;
  static final int MAIN_PROLOGUE_STACK = 4;

  private BridgeCalls() {}

  private static void call(MethodVisitor out, String name) {
    out.visitMethodInsn(INVOKESTATIC, BRIDGE, name, "()V", false);
  }

  /** {@code if (GmpBridge.runMain(Owner.class, descriptor, this, args)) return;} */
  static void mainPrologue(MethodVisitor out, ClassScan owner, MethodScan main) {
    if (owner.version >= V1_5) {
      out.visitLdcInsn(Type.getObjectType(owner.name));
    } else {
      out.visitLdcInsn(owner.name.replace('/', '.'));
      out.visitMethodInsn(
          INVOKESTATIC,
          "java/lang/Class",
          "forName",
          "(Ljava/lang/String;)Ljava/lang/Class;",
          false);
    }
    out.visitLdcInsn(main.descriptor);
    boolean hasReceiver = !main.isAny(ACC_STATIC);
    loadOrNull(out, hasReceiver, 0);
    loadOrNull(out, !main.descriptor.equals("()V"), hasReceiver ? 1 : 0);
    out.visitMethodInsn(
        INVOKESTATIC,
        BRIDGE,
        "runMain",
        "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Object;[Ljava/lang/String;)Z",
        false);
    Label body = new Label();
    out.visitJumpInsn(IFEQ, body);
    out.visitInsn(RETURN);
    out.visitLabel(body);
    if (owner.version >= V1_6) {
      out.visitFrame(F_SAME, 0, null, 0, null);
      out.visitInsn(NOP); // The body may open with a frame, and two cannot share an offset.
    }
  }

  private static void loadOrNull(MethodVisitor out, boolean present, int local) {
    if (present) {
      out.visitVarInsn(ALOAD, local);
    } else {
      out.visitInsn(ACONST_NULL);
    }
  }

  /** {@code enterNative(); try { return renamed(arguments); } finally { exitNative(); }} */
  static void nativeWrapper(MethodVisitor out, ClassScan owner, MethodScan method) {
    Label start = new Label();
    Label end = new Label();
    Label thrown = new Label();
    out.visitCode();
    out.visitTryCatchBlock(start, end, thrown, null);
    if (method.mainPrologue) {
      mainPrologue(out, owner, method);
    }
    boolean stateless = StatelessNatives.includes(owner.name, method.name);
    call(out, stateless ? "enterStatelessNative" : "enterNative");
    out.visitLabel(start);
    boolean isStatic = method.isAny(ACC_STATIC);
    int locals = 0;
    if (!isStatic) {
      out.visitVarInsn(ALOAD, locals++);
    }
    for (Type parameter : Type.getArgumentTypes(method.descriptor)) {
      out.visitVarInsn(parameter.getOpcode(ILOAD), locals);
      locals += parameter.getSize();
    }
    out.visitMethodInsn(
        isStatic ? INVOKESTATIC : INVOKESPECIAL,
        owner.name,
        AppTransformer.NATIVE_PREFIX + method.name,
        method.descriptor,
        false);
    out.visitLabel(end);
    call(out, "exitNative");
    out.visitInsn(Type.getReturnType(method.descriptor).getOpcode(IRETURN));
    out.visitLabel(thrown);
    if (owner.version >= V1_6) {
      out.visitFrame(F_SAME1, 0, null, 1, new Object[] {"java/lang/Throwable"});
    }
    call(out, "exitNative");
    out.visitInsn(ATHROW);
    out.visitMaxs(Math.max(locals, MAIN_PROLOGUE_STACK), locals);
  }
}
