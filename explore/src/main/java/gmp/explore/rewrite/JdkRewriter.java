package gmp.explore.rewrite;

import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** Rewrites a class of the JDK. It adds no member, so the class may be loaded already. */
final class JdkRewriter extends ClassVisitor {
  private final Shape shape;
  private final Role role;
  private final boolean keepsModifiers;

  JdkRewriter(ClassVisitor next, Shape shape, Role role, boolean keepsModifiers) {
    super(Code.API, next);
    this.shape = shape;
    this.role = role;
    this.keepsModifiers = keepsModifiers;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    boolean isSynchronized = SynchronizedMethod.isOne(access);
    int newAccess = isSynchronized && !keepsModifiers ? access & ~Opcodes.ACC_SYNCHRONIZED : access;
    MethodVisitor code = super.visitMethod(newAccess, name, descriptor, signature, exceptions);
    boolean isInitializer = name.startsWith("<");
    boolean hasThis = (access & Opcodes.ACC_STATIC) == 0 && !isInitializer;
    MonitorCalls monitors = new MonitorCalls(code, role, hasThis);
    code =
        isSynchronized ? new SynchronizedMethod(monitors, shape, access, keepsModifiers) : monitors;
    code = name.equals("<clinit>") ? new Sealed(code, shape) : code;
    code = new Substitutions(code, shape);
    code = role == Role.CONCURRENT ? new LoopSteps(code, role) : code;
    return role == Role.QUIET || isInitializer ? code : new JdkSteps(code, shape, role, hasThis);
  }

  /** Seals a static initializer that the JVM runs once. */
  static final class Sealed extends Bracket {
    Sealed(MethodVisitor next, Shape shape) {
      super(next, new Object[0], shape.hasFrames());
    }

    @Override
    void open() {
      hook(STEPS, "seal", "()V");
    }

    @Override
    void close() {
      hook(STEPS, "unseal", "()V");
    }
  }
}
