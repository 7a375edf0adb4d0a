package gmp.agent.jdk;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes a stack overflow happen before scheduler code begins, rather than half-way through it.
 *
 * <p>The probe is an empty method with a huge frame. The interpreter builds that frame; compiled
 * code only touches the pages that it would need if it were deoptimized, which costs a few stores.
 */
public final class StackReserve {
  /** Six kilobytes: room for the deepest scheduler path, starting a thread, when interpreted. */
  private static final int SLOTS = 768;

  private static final Runnable PROBE = generate();

  /**
   * Never set. Compiled code plans for deoptimization only if it has a branch that might need it.
   */
  static volatile boolean never;

  private StackReserve() {}

  /** Throws {@link StackOverflowError} unless the scheduler's share of the stack is free. */
  @ForceInline
  @Hidden
  public static void ensure() {
    PROBE.run();
  }

  private static Runnable generate() {
    ClassWriter out = Accessor.begin(StackReserve.class, Runnable.class);
    MethodVisitor code = out.visitMethod(ACC_PUBLIC, "run", "()V", null, null);
    code.visitAnnotation("Ljdk/internal/vm/annotation/DontInline;", true);
    Label done = new Label();
    code.visitFieldInsn(GETSTATIC, Type.getInternalName(StackReserve.class), "never", "Z");
    code.visitJumpInsn(IFEQ, done);
    code.visitMethodInsn(INVOKESTATIC, "java/lang/Thread", "dumpStack", "()V", false);
    code.visitLabel(done);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(RETURN);
    code.visitMaxs(1, SLOTS);
    return (Runnable) Accessor.instantiate(StackReserve.class, out);
  }
}
