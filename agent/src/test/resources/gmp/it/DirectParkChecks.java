package gmp.it.programs;

import static java.lang.invoke.MethodType.methodType;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import jdk.internal.misc.Unsafe;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** However the internal Unsafe is called, it shares a thread's permit with LockSupport. */
public final class DirectParkChecks {
  private static final Unsafe U = Unsafe.getUnsafe();

  @Check
  static void calls() throws Throwable {
    sharePermit(() -> U.park(false, 0), thread -> U.unpark(thread));
  }

  @Check
  static void methodReferences() throws Throwable {
    BiConsumer<Boolean, Long> park = U::park;
    Consumer<Object> unpark = U::unpark;
    sharePermit(() -> park.accept(false, 0L), unpark::accept);
  }

  @Check
  static void reflection() throws Throwable {
    Method park = Unsafe.class.getMethod("park", boolean.class, long.class);
    Method unpark = Unsafe.class.getMethod("unpark", Object.class);
    sharePermit(() -> park.invoke(U, false, 0), thread -> unpark.invoke(U, thread));
  }

  @Check
  static void methodHandles() throws Throwable {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle park = lookup.bind(U, "park", methodType(void.class, boolean.class, long.class));
    MethodHandle unpark = lookup.unreflect(Unsafe.class.getMethod("unpark", Object.class));
    sharePermit(() -> park.invoke(false, 0L), thread -> unpark.invoke(U, thread));
  }

  private static void sharePermit(Executable park, ThrowingConsumer<Thread> unpark)
      throws Throwable {
    wakes(park, unpark);
    wakes(park, LockSupport::unpark);
    wakes(LockSupport::park, unpark);
    // Often enough for JDK 17's reflection to generate an accessor.
    for (int i = 0; i < 40; i++) {
      unpark.accept(Thread.currentThread());
      LockSupport.park();
      LockSupport.unpark(Thread.currentThread());
      park.execute();
    }
  }

  private static void wakes(Executable park, ThrowingConsumer<Thread> unpark) throws Throwable {
    AtomicBoolean released = new AtomicBoolean();
    Task task =
        Task.start(
            () -> {
              while (!released.get()) {
                park.execute();
              }
            });
    task.awaitState(Thread.State.WAITING);
    released.set(true);
    unpark.accept(task.thread());
    task.join();
  }
}
