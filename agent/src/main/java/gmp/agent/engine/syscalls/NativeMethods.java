package gmp.agent.engine.syscalls;

import gmp.agent.bytecode.rewrite.AppTransformer;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Reflection;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Hooks for the program's native code: its JNI methods and its foreign calls. */
public final class NativeMethods {
  private static volatile boolean anyWrapped;

  private NativeMethods() {}

  /** From now on a class may have native methods that the rewriter has renamed. */
  public static void someAreWrapped() {
    anyWrapped = true;
  }

  static boolean areAnyWrapped() {
    return anyWrapped;
  }

  /**
   * Shows reflection a class's methods as they were compiled: the renamed native method is hidden,
   * and its wrapper is native again. JNA, and default serial version UIDs, depend on that.
   */
  public static Method[] unwrap(Method[] declared, Class<?> owner) {
    if (owner == Thread.class) {
      markCurrentThread(declared);
    }
    if (!anyWrapped) {
      return declared;
    }
    List<Method> shown = new ArrayList<>(declared.length);
    for (Method method : declared) {
      if (method.getName().startsWith(AppTransformer.NATIVE_PREFIX)) {
        markWrapperOf(method, declared);
      } else {
        shown.add(method);
      }
    }
    return shown.size() == declared.length ? declared : shown.toArray(new Method[0]);
  }

  /** Mockito, for one, would otherwise add code to the replacement, and that code would call it. */
  private static void markCurrentThread(Method[] declared) {
    for (Method method : declared) {
      if (method.getName().equals("currentThread")) {
        Reflection.setModifiers(method, method.getModifiers() | Modifier.NATIVE);
      }
    }
  }

  private static void markWrapperOf(Method renamed, Method[] declared) {
    String name = renamed.getName().substring(AppTransformer.NATIVE_PREFIX.length());
    for (Method method : declared) {
      if (method.getName().equals(name)
          && method.getReturnType() == renamed.getReturnType()
          && Arrays.equals(method.getParameterTypes(), renamed.getParameterTypes())) {
        Reflection.setModifiers(method, method.getModifiers() | Modifier.NATIVE);
      }
    }
  }

  /** Precedes a call of native code outside the JDK, which is a system call. */
  @Hidden
  public static void enter() {
    Engine engine = Installed.engineOrNull();
    if (engine != null) {
      engine.beforeNative();
    }
    enterStateless();
  }

  /** As {@link #enter}, for code that keeps nothing on its OS thread. */
  @Hidden
  public static void enterStateless() {
    Engine engine = Installed.engineOrNull();
    if (engine != null && engine.countsSyscalls) {
      SyscallHooks.enter();
    }
  }

  /** Follows either, however the call ends. */
  @Hidden
  public static void exit() {
    Engine engine = Installed.engineOrNull();
    if (engine != null && engine.countsSyscalls) {
      SyscallHooks.exit();
    }
  }

  /** Puts a foreign function's handle between the two calls that a JNI method gets. */
  public static MethodHandle wrapDowncall(MethodHandle downcall)
      throws ReflectiveOperationException {
    MethodType nothing = MethodType.methodType(void.class);
    MethodHandle enter = Internals.trusted().findStatic(NativeMethods.class, "enter", nothing);
    MethodHandle exit = Internals.trusted().findStatic(NativeMethods.class, "exit", nothing);
    Class<?> result = downcall.type().returnType();
    MethodHandle cleanUp =
        result == void.class
            ? exit
            : MethodHandles.foldArguments(MethodHandles.identity(result), exit);
    return MethodHandles.foldArguments(
        MethodHandles.tryFinally(
            downcall, MethodHandles.dropArguments(cleanUp, 0, Throwable.class)),
        enter);
  }
}
