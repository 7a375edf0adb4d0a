package gmp.agent.jdk;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles.Lookup.ClassOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Implements an interface by calling a JDK class's methods, private ones included. The calls are
 * plain bytecode in a hidden nestmate of that class: unlike method handles they cost no start-up
 * time, and link nothing at their first use.
 *
 * <p>An interface method calls the method with the same name and parameters, where the receiver, if
 * any, comes first and a supertype may stand for a type that cannot be named. A method named {@code
 * construct} calls a constructor.
 */
public final class Accessor {
  private static final String CONSTRUCT = "construct";
  private static final Type REFERENCE = Type.getType(Object.class);

  private Accessor() {}

  /**
   * Binds the public interface {@code api} to {@code host}.
   *
   * @throws UnsupportedJdk if the host lacks one of the methods
   */
  public static <T> T bind(Class<T> api, Class<?> host) {
    return bind(api, host, Map.of());
  }

  /** As {@link #bind(Class, Class)}, where this JDK has other names for some of the methods. */
  public static <T> T bind(Class<T> api, Class<?> host, Map<String, String> renamed) {
    ClassWriter out = begin(host, api);
    Method[] candidates = host.getDeclaredMethods();
    for (Method method : api.getDeclaredMethods()) {
      boolean constructs = method.getName().equals(CONSTRUCT);
      Executable target =
          find(
              method,
              renamed.getOrDefault(method.getName(), method.getName()),
              constructs ? host.getDeclaredConstructors() : candidates,
              host);
      writeCall(out, method, target);
    }
    return api.cast(instantiate(host, out));
  }

  static ClassWriter begin(Class<?> host, Class<?> api) {
    ClassWriter out = new ClassWriter(0);
    String[] interfaces = {Descriptors.internalName(api)};
    out.visit(
        V17,
        ACC_FINAL,
        Descriptors.internalName(host) + "$Gmp",
        null,
        "java/lang/Object",
        interfaces);
    return out;
  }

  static Object instantiate(Class<?> host, ClassWriter out) {
    try {
      return Internals.allocate(
          Internals.trusted()
              .in(host)
              .defineHiddenClass(out.toByteArray(), true, ClassOption.NESTMATE, ClassOption.STRONG)
              .lookupClass());
    } catch (IllegalAccessException e) {
      throw new UnsupportedJdk("no access to " + host.getName());
    }
  }

  private static Executable find(
      Method wanted, String name, Executable[] candidates, Class<?> host) {
    for (Executable candidate : candidates) {
      if ((candidate instanceof Constructor || candidate.getName().equals(name))
          && fits(wanted, candidate)) {
        return candidate;
      }
    }
    throw new UnsupportedJdk("no method " + host.getName() + "." + name);
  }

  private static boolean fits(Method wanted, Executable candidate) {
    Class<?>[] given = wanted.getParameterTypes();
    Class<?>[] needed = operands(candidate);
    if (given.length != needed.length) {
      return false;
    }
    for (int i = 0; i < given.length; i++) {
      if (!given[i].isAssignableFrom(needed[i])) {
        return false;
      }
    }
    Class<?> result =
        candidate instanceof Method method ? method.getReturnType() : candidate.getDeclaringClass();
    return wanted.getReturnType().isAssignableFrom(result);
  }

  private static Class<?>[] operands(Executable target) {
    Class<?>[] parameters = target.getParameterTypes();
    if (target instanceof Constructor || Modifier.isStatic(target.getModifiers())) {
      return parameters;
    }
    Class<?>[] all = new Class<?>[parameters.length + 1];
    all[0] = target.getDeclaringClass();
    System.arraycopy(parameters, 0, all, 1, parameters.length);
    return all;
  }

  /** Enough of a type to choose an instruction by. */
  private static Type kindOf(Class<?> type) {
    return type.isPrimitive() ? Type.getType(type) : REFERENCE;
  }

  private static void writeCall(ClassWriter out, Method method, Executable target) {
    String owner = Descriptors.internalName(target.getDeclaringClass());
    MethodVisitor code =
        out.visitMethod(ACC_PUBLIC, method.getName(), Descriptors.of(method), null, null);
    code.visitAnnotation("Ljdk/internal/vm/annotation/ForceInline;", true);
    if (method.getName().equals("setCurrentThread")) {
      // The JIT's version of that method insists on this mark on its caller.
      code.visitAnnotation("Ljdk/internal/vm/annotation/ChangesCurrentThread;", true);
    }
    if (target instanceof Constructor) {
      code.visitTypeInsn(NEW, owner);
      code.visitInsn(DUP);
    }
    Class<?>[] given = method.getParameterTypes();
    Class<?>[] needed = operands(target);
    int slot = 1;
    for (int i = 0; i < given.length; i++) {
      Type type = kindOf(given[i]);
      code.visitVarInsn(type.getOpcode(ILOAD), slot);
      if (given[i] != needed[i]) {
        code.visitTypeInsn(CHECKCAST, Descriptors.internalName(needed[i]));
      }
      slot += type.getSize();
    }
    if (target instanceof Method callee) {
      boolean onInterface = callee.getDeclaringClass().isInterface();
      int opcode =
          Modifier.isStatic(callee.getModifiers())
              ? INVOKESTATIC
              : onInterface ? INVOKEINTERFACE : INVOKEVIRTUAL;
      code.visitMethodInsn(opcode, owner, callee.getName(), Descriptors.of(callee), onInterface);
    } else {
      String descriptor = Descriptors.of(target);
      code.visitMethodInsn(INVOKESPECIAL, owner, "<init>", descriptor, false);
    }
    code.visitInsn(kindOf(method.getReturnType()).getOpcode(IRETURN));
    code.visitMaxs(slot + 2, slot);
  }
}
