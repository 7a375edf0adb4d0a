package gmp.junit;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.opentest4j.TestAbortedException;

/** The program that {@code explore} runs for a test. It carries out a {@link TestPlan}. */
final class TestMain {
  static final String CONSTRUCTOR = "new";

  private TestMain() {}

  /** Takes three arguments for each call: how deep its instance is nested, a class and a method. */
  public static void main(String[] args) throws Throwable {
    Object[] instances = new Object[args.length];
    for (int i = 0; i < args.length; i += 3) {
      int depth = Integer.parseInt(args[i]);
      Class<?> type = Class.forName(args[i + 1]);
      try {
        if (args[i + 2].equals(CONSTRUCTOR)) {
          instances[depth] = construct(type, instances, depth);
        } else {
          Method method = type.getDeclaredMethod(args[i + 2]);
          method.setAccessible(true);
          method.invoke(instances[depth]);
        }
      } catch (InvocationTargetException e) {
        if (e.getTargetException() instanceof TestAbortedException) {
          // An assumption that does not hold under this schedule is no failure.
          return;
        }
        throw e.getTargetException();
      }
    }
  }

  private static Object construct(Class<?> type, Object[] instances, int depth)
      throws ReflectiveOperationException {
    Constructor<?> constructor =
        depth == 0
            ? type.getDeclaredConstructor()
            : type.getDeclaredConstructor(type.getEnclosingClass());
    constructor.setAccessible(true);
    return depth == 0 ? constructor.newInstance() : constructor.newInstance(instances[depth - 1]);
  }
}
