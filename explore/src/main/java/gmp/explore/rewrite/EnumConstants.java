package gmp.explore.rewrite;

import gmp.explore.control.Op;
import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Has an enum construct the same objects again in each schedule. Each constructor gets a twin, a
 * static method that takes the object. This rewrites the twins, and the initializer that calls
 * them.
 */
final class EnumConstants extends Code {
  static final String TWIN = "gmp$init";

  private final Shape shape;
  private final boolean isTwin;

  /** The types of the constants, by the labels that frames use for them until they are made. */
  private final Map<Label, String> made = new HashMap<>();

  private @Nullable Label lastLabel;

  EnumConstants(MethodVisitor next, Shape shape, boolean isTwin) {
    super(next);
    this.shape = shape;
    this.isTwin = isTwin;
  }

  static String twinDescriptor(String owner, String constructor) {
    return "(L" + owner + ";" + constructor.substring(1);
  }

  private boolean isConstantsClass(String type) {
    return type.equals(shape.name)
        || (isTwin ? type.equals(shape.superName) : shape.nestedEnums.contains(type));
  }

  @Override
  public void visitCode() {
    super.visitCode();
    for (Shape.Field field : shape.fields) {
      if (isTwin && !field.is(Opcodes.ACC_STATIC)) {
        super.visitVarInsn(Opcodes.ALOAD, 0);
        pushZero(field.descriptor());
        super.visitFieldInsn(Opcodes.PUTFIELD, shape.name, field.name(), field.descriptor());
      }
    }
  }

  @Override
  public void visitLabel(Label label) {
    lastLabel = label;
    super.visitLabel(label);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode == Opcodes.NEW && !isTwin && isConstantsClass(type)) {
      if (lastLabel != null) {
        made.put(lastLabel, type);
      }
      pushClass(type);
      pushSite(Op.WRITE, type, "<init>", false);
      hook(CLASSES, "constant", "(Ljava/lang/Class;I)Ljava/lang/Object;");
      super.visitTypeInsn(Opcodes.CHECKCAST, type);
    } else {
      super.visitTypeInsn(opcode, type);
    }
    lastLabel = null;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (name.equals("<init>") && owner.equals("java/lang/Enum")) {
      hook(CLASSES, "nameConstant", "(Ljava/lang/Object;Ljava/lang/String;I)V");
    } else if (name.equals("<init>") && isConstantsClass(owner)) {
      hook(owner, TWIN, twinDescriptor(owner, descriptor));
    } else {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }

  @Override
  public void visitFrame(int type, int locals, Object[] local, int stacked, Object[] stack) {
    super.visitFrame(
        type, locals, constructed(local, locals), stacked, constructed(stack, stacked));
  }

  private Object[] constructed(Object[] types, int count) {
    Object[] result = new Object[count];
    for (int i = 0; i < count; i++) {
      String constant =
          Opcodes.UNINITIALIZED_THIS.equals(types[i])
              ? shape.name
              : types[i] instanceof Label label ? made.get(label) : null;
      result[i] = constant == null ? types[i] : constant;
    }
    return result;
  }
}
