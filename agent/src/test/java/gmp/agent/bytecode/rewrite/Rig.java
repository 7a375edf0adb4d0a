package gmp.agent.bytecode.rewrite;

import gmp.agent.options.OptionException;
import gmp.agent.options.Options;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;

/** A transformer, and a loader that runs its output against a bridge that records each call. */
final class Rig extends ClassLoader implements AppTransformer.Listener {
  static final byte[] RECORDING_BRIDGE =
      Fixtures.compile(
          "GmpBridge",
          """
          package gmp.agent.bridge;
          import java.util.*;
          public class GmpBridge {
            public static final List<String> calls = new ArrayList<>();
            public static boolean mainHasRun;
            static void record(String call) {
              calls.add(call + ":" + new Throwable().getStackTrace()[2].getLineNumber());
            }
            public static void check(int site) { record("check"); }
            public static void enterNative() { calls.add("enter"); }
            public static void exitNative() { calls.add("exit"); }
            public static boolean runMain(Class<?> owner, String type, Object self, String[] args) {
              record(owner.getName() + type + " " + (self != null) + " " + Arrays.toString(args));
              return mainHasRun;
            }
          }
          """);

  final AppTransformer transformer;
  final List<String> skipped = new ArrayList<>();
  final List<String> wrapped = new ArrayList<>();
  boolean mainPending;
  private final Class<?> bridge = define(RECORDING_BRIDGE);

  Rig(String options) {
    super(getPlatformClassLoader());
    try {
      transformer = new AppTransformer(Options.parse(options, Map.of()), this);
    } catch (OptionException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Null if the transformer leaves the class alone. */
  byte[] transform(byte[] classFile) {
    String name = new ClassReader(classFile).getClassName();
    return transformer.transform(getUnnamedModule(), this, name, null, null, classFile);
  }

  /** The bytes that the JVM would define. */
  byte[] rewrite(byte[] classFile) {
    byte[] result = transform(classFile);
    if (transformer.classesSkipped() > 0) {
      throw new AssertionError(skipped);
    }
    return result == null ? classFile : result;
  }

  /** Defines a class and has the JVM verify it, without running it. */
  Class<?> define(byte[] classFile) {
    Class<?> type = defineClass(null, classFile, 0, classFile.length);
    var unused = type.getDeclaredConstructors(); // Reflection links the class.
    return type;
  }

  Class<?> load(byte[] classFile) {
    return define(rewrite(classFile));
  }

  /** Calls the method of that name, on a new instance if it needs one. */
  static Object call(Class<?> type, String name, Object... arguments) throws Throwable {
    Method method =
        Arrays.stream(type.getDeclaredMethods())
            .filter(m -> m.getName().equals(name) && m.getParameterCount() == arguments.length)
            .findAny()
            .orElseThrow();
    method.setAccessible(true);
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    try {
      return method.invoke(isStatic ? null : type.getConstructor().newInstance(), arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  /** The bridge's calls since this was last asked; most end in the caller's line number. */
  List<?> takeCalls() throws ReflectiveOperationException {
    List<?> calls = (List<?>) bridge.getField("calls").get(null);
    List<?> copy = List.copyOf(calls);
    calls.clear();
    return copy;
  }

  void pretendMainHasRun() throws ReflectiveOperationException {
    bridge.getField("mainHasRun").set(null, true);
  }

  @Override
  public boolean mainPending() {
    return mainPending;
  }

  @Override
  public void skipped(String className, String why) {
    skipped.add(className + ": " + why);
  }

  @Override
  public void nativesWrapped(ClassLoader loader, String className) {
    wrapped.add(className);
  }
}
