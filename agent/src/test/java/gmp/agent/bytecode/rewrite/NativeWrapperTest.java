package gmp.agent.bytecode.rewrite;

import static gmp.agent.bytecode.rewrite.AppTransformer.NATIVE_PREFIX;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_VARARGS;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

class NativeWrapperTest {
  private static final byte[] NATIVES =
      Fixtures.app(
          """
      static native long last(byte b, double d, String s, long value);
      @Deprecated @SuppressWarnings("unchecked")
          protected synchronized native <T> void read(T... items) throws java.io.IOException;""");

  @Test
  void wrapperPassesArgumentsAndResult() throws Throwable {
    Rig rig = new Rig("preempt=off,exclude=*");
    Class<?> type = rig.define(implementLast(rig.rewrite(NATIVES)));
    assertEquals(1L << 40, Rig.call(type, "last", (byte) 1, 2.0, "s", 1L << 40));
    assertEquals(List.of("enter", "exit"), rig.takeCalls());
    assertEquals(List.of("App"), rig.wrapped);
  }

  /** Stands in for a native library. */
  private static byte[] implementLast(byte[] classFile) {
    ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    new ClassReader(classFile)
        .accept(
            new ClassVisitor(ASM9, out) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                if (!name.equals(NATIVE_PREFIX + "last")) {
                  return super.visitMethod(access, name, descriptor, signature, thrown);
                }
                MethodVisitor code =
                    super.visitMethod(access & ~ACC_NATIVE, name, descriptor, null, null);
                code.visitVarInsn(LLOAD, 4);
                code.visitInsn(LRETURN);
                code.visitMaxs(0, 0);
                return null;
              }
            },
            0);
    return out.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {46, 50, 61})
  void exitFollowsACallThatThrows(int version) throws Exception {
    byte[] original = NATIVES.clone();
    original[7] = (byte) version;
    Rig rig = new Rig("");
    Class<?> type = rig.load(original);
    assertThrows(UnsatisfiedLinkError.class, () -> Rig.call(type, "read", (Object) new Object[0]));
    assertEquals(List.of("enter", "exit"), rig.takeCalls());
  }

  @Test
  void wrapperKeepsTheDeclaration() throws Exception {
    Class<?> type = new Rig("").load(NATIVES);
    Method wrapper = type.getDeclaredMethod("read", Object[].class);
    assertEquals(ACC_PROTECTED | ACC_SYNCHRONIZED | ACC_VARARGS, wrapper.getModifiers());
    assertTrue(wrapper.isAnnotationPresent(Deprecated.class));
    assertEquals(
        "T[] items",
        wrapper.getGenericParameterTypes()[0] + " " + wrapper.getParameters()[0].getName());
    assertEquals(List.of(IOException.class), List.of(wrapper.getExceptionTypes()));
    Method renamed = type.getDeclaredMethod(NATIVE_PREFIX + "read", Object[].class);
    assertEquals(ACC_PRIVATE | ACC_SYNTHETIC | ACC_NATIVE, renamed.getModifiers());
  }

  @Test
  void eitherOptionAsksForWrappers() {
    assertNotNull(new Rig("syscalls=off").transform(NATIVES));
    assertNotNull(new Rig("native=free").transform(NATIVES));
    assertNull(new Rig("syscalls=off,native=free").transform(NATIVES));
  }

  @Test
  void retransformationKeepsTheShapeOfTheFirstLoad() {
    Rig rig = new Rig("");
    byte[] first = rig.rewrite(NATIVES);
    Class<?> type = rig.define(first);
    assertArrayEquals(first, rig.transformer.transform(rig, "App", type, null, NATIVES));
    assertNull(rig.transformer.transform(rig, "App", type, null, first));
    assertEquals(List.of("App"), rig.wrapped);

    Rig earlier = new Rig("");
    assertNull(rig.transformer.transform(earlier, "App", earlier.define(NATIVES), null, NATIVES));
  }

  @Test
  void nameThatIsTakenIsLeftAlone() {
    assertNull(
        new Rig("").transform(Fixtures.app("native void f(); void " + NATIVE_PREFIX + "f() {}")));
  }
}
