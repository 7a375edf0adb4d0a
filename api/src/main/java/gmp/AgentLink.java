package gmp;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * The only way from this package to the agent. It asks {@code java.lang.GmpBridge}, which every
 * class loader can see, for operations by name and JDK types, so it does not matter which loader or
 * release this copy of the API comes from. The other end is the agent's {@code Exports}.
 */
final class AgentLink {
  private static final @Nullable Method BRIDGE = findBridge();

  private static final MethodHandle FIBER = find("fiber", methodType(Object.class));
  private static final MethodHandle PARK =
      find("park", methodType(void.class, Object.class, int.class, long.class));
  private static final MethodHandle WAKE = find("wake", methodType(void.class, Object.class));
  private static final MethodHandle GO = find("go", methodType(void.class, Runnable.class));
  private static final MethodHandle GOSCHED = find("gosched", methodType(boolean.class));
  private static final MethodHandle CAN_SPIN = find("canSpin", methodType(boolean.class));
  private static final MethodHandle SYSCALL =
      find("declareSyscall", methodType(void.class, boolean.class));

  private AgentLink() {}

  /** Whether the agent is there, with a running scheduler. */
  static boolean isUp() {
    return BRIDGE != null;
  }

  /** What names the calling G to {@link #park} and {@link #wake}; null if the caller is no G. */
  static @Nullable Object fiber() {
    try {
      return (Object) FIBER.invokeExact();
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Go's gopark. It returns for a wake, an interrupt or the time-out, or without cause. */
  static void park(Object fiber, Wait why, long nanos) {
    try {
      PARK.invokeExact(fiber, why.code, nanos);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Go's goready. A G that is not parked keeps the wake-up for its next park. */
  static void wake(Object fiber) {
    try {
      WAKE.invokeExact(fiber);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  static void go(Runnable task) {
    try {
      GO.invokeExact(task);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** False if the caller is no G. */
  static boolean gosched() {
    try {
      return (boolean) GOSCHED.invokeExact();
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Whether a lock's holder may be running elsewhere, and the caller has nothing better to do. */
  static boolean canSpin() {
    try {
      return (boolean) CAN_SPIN.invokeExact();
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  static void declareSyscall(boolean entering) {
    try {
      SYSCALL.invokeExact(entering);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** One of the scheduler's controls, which is looked up at its first use. */
  static final class Control<R> {
    private final String name;
    private final MethodType type;
    private volatile @Nullable MethodHandle handle;

    Control(String name, Class<?> result, Class<?>... parameters) {
      this.name = name;
      this.type = methodType(result, parameters);
    }

    @SuppressWarnings("unchecked")
    R call(Object... arguments) {
      if (!isUp()) {
        throw new IllegalStateException(
            "Gmp." + name + " needs gmp's scheduler: start the JVM with -javaagent:gmp.jar");
      }
      MethodHandle target = handle;
      if (target == null) {
        target = find(name, type);
        handle = target;
      }
      try {
        return (R) target.invokeWithArguments(arguments);
      } catch (Throwable e) {
        throw unchecked(e);
      }
    }
  }

  private static @Nullable Method findBridge() {
    try {
      Method api =
          Class.forName("java.lang.GmpBridge").getMethod("api", String.class, MethodType.class);
      return api.invoke(null, "fiber", methodType(Object.class)) == null ? null : api;
    } catch (ClassNotFoundException noAgent) {
      return null;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this API cannot link to the running gmp agent", e);
    }
  }

  /** Without the agent, an operation does nothing and gives null, zero or false. */
  static MethodHandle find(String name, MethodType type) {
    try {
      return BRIDGE == null
          ? MethodHandles.empty(type)
          : (MethodHandle) BRIDGE.invoke(null, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the running gmp agent is older than this API: it lacks " + name, e);
    }
  }

  /** Throws {@code thrown} as it is. Only the program's own code could make it a checked one. */
  @SuppressWarnings("unchecked")
  static <E extends Throwable> Error unchecked(Throwable thrown) throws E {
    throw (E) thrown;
  }
}
