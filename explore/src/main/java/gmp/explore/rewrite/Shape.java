package gmp.explore.rewrite;

import gmp.explore.control.ProgramClass;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** What a class file declares, read before its code is rewritten. */
final class Shape extends ClassVisitor {
  /** A field. Its constant is the value that it has before any code runs. */
  record Field(int access, String name, String descriptor, @Nullable Object constant) {
    boolean is(int modifier) {
      return (access & modifier) != 0;
    }
  }

  final String name;
  final @Nullable String superName;
  final List<Field> fields = new ArrayList<>();
  final Map<String, Integer> modifiers = new HashMap<>();

  /** The enums that this class refers to and that are nested, such as its constants' bodies. */
  final Set<String> nestedEnums = new HashSet<>();

  private final int access;
  private int version;
  boolean hasStaticInitializer;
  private boolean hasInstanceCode;

  Shape(ClassReader reader) {
    super(Code.API);
    name = reader.getClassName();
    superName = reader.getSuperName();
    access = reader.getAccess();
    reader.accept(this, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    this.version = version & 0xffff;
  }

  @Override
  public void visitInnerClass(String inner, String outer, String simpleName, int access) {
    if ((access & Opcodes.ACC_ENUM) != 0) {
      nestedEnums.add(inner);
    }
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access, String name, String descriptor, String signature, @Nullable Object constant) {
    fields.add(new Field(access, name, descriptor, constant));
    modifiers.put(name, access);
    return null;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    hasStaticInitializer |= name.equals("<clinit>");
    hasInstanceCode |= (access & (Opcodes.ACC_STATIC | Opcodes.ACC_ABSTRACT)) == 0;
    return null;
  }

  boolean hasFrames() {
    return version >= Opcodes.V1_6;
  }

  boolean isInterface() {
    return (access & Opcodes.ACC_INTERFACE) != 0;
  }

  boolean isEnum() {
    return (access & Opcodes.ACC_ENUM) != 0;
  }

  boolean has(String field, int modifier) {
    return (modifiers.getOrDefault(field, 0) & modifier) != 0;
  }

  /** Whether each schedule initializes the class. An old interface cannot hold the method. */
  boolean hasStaticState() {
    if (isInterface()) {
      return hasStaticInitializer && version >= Opcodes.V1_8;
    }
    boolean hasState = hasStaticInitializer;
    for (Field field : fields) {
      hasState |= field.is(Opcodes.ACC_STATIC) && !field.is(Opcodes.ACC_FINAL);
    }
    return hasState;
  }

  /** Whether the JVM or serialization insists that a static field of this class is final. */
  boolean staysFinal(String field) {
    return has(field, Opcodes.ACC_FINAL)
        && (isInterface() || field.equals("serialPersistentFields"));
  }

  ProgramClass.Declaration declaration() {
    return new ProgramClass.Declaration(modifiers, hasStaticState(), hasInstanceCode);
  }
}
