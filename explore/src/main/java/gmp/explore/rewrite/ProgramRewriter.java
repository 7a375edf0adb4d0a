package gmp.explore.rewrite;

import static net.bytebuddy.jar.asm.Opcodes.ACC_FINAL;
import static net.bytebuddy.jar.asm.Opcodes.ACC_PRIVATE;
import static net.bytebuddy.jar.asm.Opcodes.ACC_STATIC;
import static net.bytebuddy.jar.asm.Opcodes.ACC_SYNCHRONIZED;
import static net.bytebuddy.jar.asm.Opcodes.ACC_SYNTHETIC;

import gmp.explore.control.ProgramClass;
import gmp.explore.rewrite.ProgramSteps.Detail;
import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodTooLargeException;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Rewrites one of the program's classes as it is loaded. */
final class ProgramRewriter extends ClassVisitor {
  private static final int ADDED = ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC;

  private final ClassReader reader;
  private final Shape shape;
  private final Map<String, Detail> details;

  private ProgramRewriter(
      ClassVisitor next, ClassReader reader, Shape shape, Map<String, Detail> details) {
    super(Code.API, next);
    this.reader = reader;
    this.shape = shape;
    this.details = details;
  }

  static byte[] rewrite(ClassReader reader, Shape shape) {
    Map<String, Detail> details = new HashMap<>();
    while (true) {
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(new ProgramRewriter(writer, reader, shape, details), 0);
      try {
        return writer.toByteArray();
      } catch (MethodTooLargeException e) {
        Detail tried = details.put(e.getMethodName(), Detail.NO_ELEMENTS);
        if (tried == Detail.STATICS) {
          throw e;
        } else if (tried != null) {
          details.put(e.getMethodName(), Detail.STATICS);
        }
      }
    }
  }

  /** The hooks take classes as constants, which need Java 5's format. */
  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    int newVersion = (version & 0xffff) < Opcodes.V1_5 ? Opcodes.V1_5 : version;
    super.visit(newVersion, access, name, signature, parent, interfaces);
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, @Nullable Object constant) {
    Shape.Field field = new Shape.Field(access, name, descriptor, constant);
    boolean setAgain =
        field.is(ACC_STATIC)
            ? StaticInitializer.resets(field) && !shape.staysFinal(name)
            : shape.isEnum();
    return super.visitField(
        setAgain ? access & ~ACC_FINAL : access, name, descriptor, signature, constant);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    if (name.equals("<clinit>") && shape.hasStaticState()) {
      MethodVisitor code = initializer();
      code = shape.isEnum() ? new EnumConstants(code, shape, false) : code;
      Detail detail = details.getOrDefault(ProgramClass.INITIALIZER, Detail.NO_ELEMENTS);
      return withHooks(code, access, name, detail);
    }
    int newAccess = SynchronizedMethod.isOne(access) ? access & ~ACC_SYNCHRONIZED : access;
    MethodVisitor code = super.visitMethod(newAccess, name, descriptor, signature, exceptions);
    code = name.equals("<clinit>") ? new JdkRewriter.Sealed(code, shape) : code;
    return withHooks(code, access, name, details.getOrDefault(name, Detail.ALL));
  }

  private MethodVisitor initializer() {
    return new StaticInitializer(
        super.visitMethod(ADDED, ProgramClass.INITIALIZER, "()V", null, null), shape);
  }

  private MethodVisitor withHooks(MethodVisitor next, int access, String name, Detail detail) {
    MonitorCalls monitors = new MonitorCalls(next, Role.PROGRAM, false);
    MethodVisitor code =
        SynchronizedMethod.isOne(access)
            ? new SynchronizedMethod(monitors, shape, access, false)
            : monitors;
    code = detail == Detail.STATICS ? code : new LoopSteps(code, Role.PROGRAM);
    return new ProgramSteps(new Substitutions(code, shape), shape, detail, access, name);
  }

  @Override
  public void visitEnd() {
    if (shape.hasStaticState()) {
      // Serialization tells classes apart by whether they have a static initializer.
      writeEmpty(
          shape.hasStaticInitializer
              ? super.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null)
              : initializer());
      StaticInitializer.writeDecoy(super.visitMethod(ADDED, "gmp$decoy", "()V", null, null), shape);
    }
    if (shape.isEnum()) {
      reader.accept(new Twins(), 0);
    }
    super.visitEnd();
  }

  private static void writeEmpty(MethodVisitor code) {
    code.visitCode();
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }

  /** Copies an enum's constructors: see {@link EnumConstants}. */
  private final class Twins extends ClassVisitor {
    Twins() {
      super(Code.API);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if (!name.equals("<init>")) {
        return null;
      }
      String twin = EnumConstants.twinDescriptor(shape.name, descriptor);
      MethodVisitor code =
          ProgramRewriter.super.visitMethod(
              ACC_STATIC | ACC_SYNTHETIC, EnumConstants.TWIN, twin, null, null);
      return new OnlyCode(
          withHooks(new EnumConstants(code, shape, true), access, name, Detail.NO_ELEMENTS));
    }
  }

  /** Drops what describes a constructor's parameters, since its twin has one more. */
  private static final class OnlyCode extends MethodVisitor {
    OnlyCode(MethodVisitor next) {
      super(Code.API, next);
    }

    @Override
    public void visitParameter(String name, int access) {}
  }
}
