package gmp.explore.rewrite;

import gmp.explore.control.Op;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** Makes a static initializer fit to run again, as an ordinary method. */
final class StaticInitializer extends Code {
  private final Shape shape;

  StaticInitializer(MethodVisitor next, Shape shape) {
    super(next);
    this.shape = shape;
  }

  /** Whether the initializer sets a field, which therefore is no constant. */
  static boolean resets(Shape.Field field) {
    return field.is(Opcodes.ACC_STATIC)
        && !(field.is(Opcodes.ACC_FINAL) && field.constant() != null);
  }

  @Override
  public void visitCode() {
    super.visitCode();
    for (Shape.Field field : shape.fields) {
      if (resets(field)) {
        if (field.constant() == null) {
          pushZero(field.descriptor());
        } else {
          super.visitLdcInsn(field.constant());
        }
        visitFieldInsn(Opcodes.PUTSTATIC, shape.name, field.name(), field.descriptor());
      }
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    if (opcode != Opcodes.PUTSTATIC || !owner.equals(shape.name) || !shape.staysFinal(name)) {
      super.visitFieldInsn(opcode, owner, name, descriptor);
      return;
    }
    String value = "J";
    switch (descriptor.charAt(0)) {
      case 'L', '[' -> value = "Ljava/lang/Object;";
      case 'J' -> {}
      case 'D' -> hook("java/lang/Double", "doubleToRawLongBits", "(D)J");
      case 'F' -> {
        hook("java/lang/Float", "floatToRawIntBits", "(F)I");
        emit(Opcodes.I2L);
      }
      default -> emit(Opcodes.I2L);
    }
    pushClass(owner);
    pushSite(Op.WRITE, owner, name, false);
    hook(CLASSES, "assign", "(" + value + "Ljava/lang/Class;I)V");
  }

  /**
   * Writes a method that is never called. The JIT takes a final field for a constant, unless some
   * method of its class seems to set it.
   */
  static void writeDecoy(MethodVisitor method, Shape shape) {
    Code code = new Code(method) {};
    code.visitCode();
    for (Shape.Field field : shape.fields) {
      if (resets(field) && shape.staysFinal(field.name())) {
        code.pushZero(field.descriptor());
        code.visitFieldInsn(Opcodes.PUTSTATIC, shape.name, field.name(), field.descriptor());
      }
    }
    code.emit(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    code.visitEnd();
  }
}
