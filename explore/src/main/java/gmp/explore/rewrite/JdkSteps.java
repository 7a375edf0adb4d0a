package gmp.explore.rewrite;

import gmp.explore.control.Op;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;

/** Adds steps to the JDK's classes for threads, and to its collections. */
final class JdkSteps extends Code {
  private static final String CONCURRENT = "java/util/concurrent/";
  private static final Map<String, Shape> SHAPES = new HashMap<>();

  private final Shape shape;
  private final Role role;
  private final boolean hasThis;

  JdkSteps(MethodVisitor next, Shape shape, Role role, boolean hasThis) {
    super(next);
    this.shape = shape;
    this.role = role;
    this.hasThis = hasThis;
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean writes = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    if (role == Role.COLLECTION) {
      // A date format keeps its work in progress in its calendar.
      if (opcode == Opcodes.PUTFIELD || name.equals("calendar")) {
        step(writes, owner, name);
      }
    } else if (owner.startsWith(CONCURRENT) && isVolatile(owner, name)) {
      step(writes, owner, name);
    }
    super.visitFieldInsn(opcode, owner, name, descriptor);
    if (opcode == Opcodes.GETFIELD && isMapOfSet(descriptor)) {
      emit(Opcodes.DUP);
      super.visitVarInsn(Opcodes.ALOAD, 0);
      hook(STEPS, "delegates", "(Ljava/lang/Object;Ljava/lang/Object;)V");
    }
  }

  private boolean isMapOfSet(String descriptor) {
    return role == Role.COLLECTION
        && hasThis
        && shape.name.endsWith("Set")
        && descriptor.endsWith("Map;");
  }

  @Override
  public void visitInsn(int opcode) {
    if (role == Role.COLLECTION && opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      step(true, "", "an array element");
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (isAtomic(owner, name)) {
      step(!onlyReads(name) && !name.equals("tabAt"), owner, name);
    }
    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
  }

  private boolean isAtomic(String owner, String name) {
    if (owner.equals("jdk/internal/misc/Unsafe") || owner.equals("java/lang/invoke/VarHandle")) {
      // A thread's own blocker and random seeds are no other thread's business.
      return !shape.name.endsWith("/LockSupport")
          && !name.equals("getUnsafe")
          && (name.startsWith("get")
              || name.startsWith("put")
              || name.startsWith("set")
              || name.startsWith("compare")
              || name.startsWith("weak"));
    }
    return role == Role.COLLECTION && name.endsWith("abAt");
  }

  private void step(boolean writes, String owner, String name) {
    if (role == Role.COLLECTION && !hasThis) {
      return;
    }
    if (hasThis) {
      super.visitVarInsn(Opcodes.ALOAD, 0);
    } else {
      emit(Opcodes.ACONST_NULL);
    }
    boolean inLock = shape.name.startsWith(CONCURRENT + "locks/");
    pushSite(inLock ? Op.LOCK : writes ? Op.WRITE : Op.VOLATILE_READ, owner, name, true);
    hook(STEPS, role == Role.COLLECTION ? "inReceiver" : "inJdk", OBJECT_AND_SITE);
  }

  private boolean isVolatile(String owner, String field) {
    Shape declarer = owner.equals(shape.name) ? shape : shapeOf(owner);
    if (declarer.modifiers.containsKey(field)) {
      return declarer.has(field, Opcodes.ACC_VOLATILE);
    }
    String parent = declarer.superName;
    return parent != null && parent.startsWith(CONCURRENT) && isVolatile(parent, field);
  }

  private static synchronized Shape shapeOf(String name) {
    Shape shape = SHAPES.get(name);
    if (shape == null) {
      try (InputStream in = Object.class.getModule().getResourceAsStream(name + ".class")) {
        shape = new Shape(OpenedClassReader.of(in.readAllBytes(), true));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      SHAPES.put(name, shape);
    }
    return shape;
  }
}
