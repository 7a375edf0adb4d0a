package gmp.explore.rewrite;

import static net.bytebuddy.matcher.ElementMatchers.isConstructor;
import static net.bytebuddy.matcher.ElementMatchers.isPublic;
import static net.bytebuddy.matcher.ElementMatchers.nameStartsWith;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.namedOneOf;
import static net.bytebuddy.matcher.ElementMatchers.takesArgument;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import gmp.explore.control.ClassHooks;
import gmp.explore.control.IdentityHooks;
import gmp.explore.control.RuntimeHooks;
import gmp.explore.control.SocketHooks;
import gmp.explore.control.StepHooks;
import java.io.FileDescriptor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.channels.Selector;
import java.util.List;
import java.util.Set;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.matcher.ElementMatcher;
import net.bytebuddy.pool.TypePool;

/** The code that runs as some of the JDK's methods start or end. */
final class JdkAdvice {
  /** The classes that get advice. */
  static final Set<String> CLASSES =
      Set.of(
          "java/lang/Class",
          "java/lang/ClassLoader",
          "java/lang/ProcessBuilder",
          "java/lang/Runtime",
          "java/lang/invoke/MethodHandleNatives",
          "java/lang/reflect/Field",
          "java/security/SecureRandom",
          "jdk/internal/misc/MethodFinder",
          "jdk/internal/ref/CleanerImpl",
          "sun/launcher/LauncherHelper",
          "sun/nio/ch/Net",
          "sun/nio/ch/SelectorImpl");

  private static final ClassFileLocator FILES = ClassFileLocator.ForClassLoader.ofBootLoader();
  private static final TypePool TYPES = TypePool.Default.WithLazyResolution.of(FILES);
  private static final ByteBuddy BUDDY =
      new ByteBuddy(ClassFileVersion.JAVA_V17)
          .with(TypeValidation.DISABLED)
          .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
          .with(Implementation.Context.Disabled.Factory.INSTANCE);

  private JdkAdvice() {}

  static byte[] apply(String internalName, byte[] bytes) {
    String name = internalName.replace('/', '.');
    DynamicType.Builder<?> builder =
        BUDDY.decorate(TYPES.describe(name).resolve(), ClassFileLocator.Simple.of(name, bytes));
    for (AsmVisitorWrapper advice : adviceFor(name)) {
      builder = builder.visit(advice);
    }
    return builder.make(TYPES).getBytes();
  }

  private static List<AsmVisitorWrapper> adviceFor(String name) {
    return switch (name) {
      case "java.lang.Class" ->
          List.of(
              on(
                  Constants.class,
                  named("getEnumConstantsShared").or(named("enumConstantDirectory"))),
              on(ForName.class, named("forName").and(isPublic()).and(takesArguments(1))),
              on(ForNameIf.class, named("forName").and(takesArgument(1, boolean.class))));
      case "java.lang.ClassLoader" -> List.of(on(Sealed.class, named("loadClass").and(isPublic())));
      case "java.lang.ProcessBuilder" -> List.of(on(StartProcess.class, nameStartsWith("start")));
      case "java.lang.Runtime" ->
          List.of(on(Exit.class, named("exit")), on(Halt.class, named("halt")));
      case "java.lang.invoke.MethodHandleNatives" ->
          List.of(on(Sealed.class, nameStartsWith("link").or(named("findMethodHandleType"))));
      case "java.lang.reflect.Field" ->
          List.of(on(FieldUse.class, namedOneOf("getFieldAccessor", "getOverrideFieldAccessor")));
      case "java.security.SecureRandom" ->
          List.of(on(RandomBytes.class, named("nextBytes").and(takesArguments(1))));
      case "jdk.internal.misc.MethodFinder" -> List.of(on(FindMain.class, named("findMainMethod")));
      case "jdk.internal.ref.CleanerImpl" -> List.of(on(StartCleaner.class, named("start")));
      case "sun.launcher.LauncherHelper" -> List.of(on(LoadMain.class, named("checkAndLoadMain")));
      case "sun.nio.ch.Net" ->
          List.of(
              on(Bind.class, named("bind").and(takesArguments(4))),
              on(Connect.class, named("connect").and(takesArguments(4))));
      case "sun.nio.ch.SelectorImpl" -> List.of(on(OpenSelector.class, isConstructor()));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static AsmVisitorWrapper on(
      Class<?> advice, ElementMatcher<? super MethodDescription> methods) {
    return Advice.to(TYPES.describe(advice.getName()).resolve(), FILES).on(methods);
  }

  static final class Sealed {
    @Advice.OnMethodEnter
    static void enter() {
      StepHooks.seal();
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit() {
      StepHooks.unseal();
    }
  }

  static final class Constants {
    @Advice.OnMethodEnter
    static void enter(@Advice.This Class<?> type) {
      ClassHooks.initialize(type);
      StepHooks.seal();
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit() {
      StepHooks.unseal();
    }
  }

  static final class ForName {
    @Advice.OnMethodExit
    static void exit(@Advice.Return Class<?> type) {
      ClassHooks.initialize(type);
    }
  }

  static final class ForNameIf {
    @Advice.OnMethodExit
    static void exit(@Advice.Argument(1) boolean initializes, @Advice.Return Class<?> type) {
      if (initializes) {
        ClassHooks.initialize(type);
      }
    }
  }

  static final class FieldUse {
    @Advice.OnMethodEnter
    static void enter(@Advice.This Field field) {
      if (Modifier.isStatic(field.getModifiers())) {
        ClassHooks.initialize(field.getDeclaringClass());
      }
    }
  }

  static final class StartProcess {
    @Advice.OnMethodEnter
    static void enter() {
      RuntimeHooks.refuse("the start of another process");
    }
  }

  static final class Exit {
    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) int status) {
      RuntimeHooks.exit(status, true);
    }
  }

  static final class Halt {
    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) int status) {
      RuntimeHooks.exit(status, false);
    }
  }

  static final class RandomBytes {
    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(@Advice.Argument(0) byte[] bytes) {
      return IdentityHooks.fill(bytes);
    }
  }

  /** The collector is not under control, so a cleaner that the program makes gets no thread. */
  static final class StartCleaner {
    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter() {
      return RuntimeHooks.isControlled();
    }
  }

  static final class FindMain {
    @Advice.OnMethodExit
    static void exit(
        @Advice.Argument(0) Class<?> type, @Advice.Return(readOnly = false) Method main) {
      main = MainHooks.found(type, main);
    }
  }

  static final class LoadMain {
    @Advice.OnMethodEnter
    static void enter() {
      MainHooks.loading();
    }

    @Advice.OnMethodExit
    static void exit(@Advice.Return(readOnly = false) Class<?> type) {
      type = MainHooks.loaded(type);
    }
  }

  static final class Bind {
    @Advice.OnMethodExit
    static void exit(@Advice.Argument(1) FileDescriptor socket) {
      SocketHooks.bound(socket);
    }
  }

  static final class Connect {
    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(1) FileDescriptor socket,
        @Advice.Argument(2) InetAddress address,
        @Advice.Argument(3) int port)
        throws SocketException {
      SocketHooks.connecting(socket, address, port);
    }

    @Advice.OnMethodExit
    static void exit(
        @Advice.Argument(1) FileDescriptor socket,
        @Advice.Argument(2) InetAddress address,
        @Advice.Argument(3) int port) {
      SocketHooks.connected(socket, address, port);
    }
  }

  static final class OpenSelector {
    @Advice.OnMethodExit
    static void exit(@Advice.This Selector selector) {
      SocketHooks.opened(selector);
    }
  }
}
