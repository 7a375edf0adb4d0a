package gmp.explore.agent;

import gmp.explore.control.ClassHooks;
import gmp.explore.jdk.Internals;
import gmp.explore.rewrite.MainHooks.Program;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;

/** Calls the program's {@code main} as the launcher would, in any of the forms that it allows. */
final class ProgramMain implements Runnable {
  private final Class<?> type;
  private final MethodHandle main;
  private final String[] arguments;

  ProgramMain(Program program, String[] arguments) throws ReflectiveOperationException {
    this.arguments = arguments;
    type = program.type();
    MethodHandle handle = Internals.LOOKUP.unreflect(program.main()).asFixedArity();
    if (!Modifier.isStatic(program.main().getModifiers())) {
      MethodHandle constructor =
          Internals.LOOKUP
              .findConstructor(type, MethodType.methodType(void.class))
              .asType(MethodType.methodType(handle.type().parameterType(0)));
      handle = MethodHandles.foldArguments(handle, constructor);
    }
    main =
        program.main().getParameterCount() == 0
            ? MethodHandles.dropArguments(handle, 0, String[].class)
            : handle;
  }

  @Override
  public void run() {
    ClassHooks.initialize(type);
    try {
      main.invokeExact(arguments.clone());
    } catch (Throwable thrown) {
      throw Internals.rethrow(thrown);
    }
  }
}
