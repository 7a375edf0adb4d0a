package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.StructureViolationException;
import java.util.concurrent.StructuredTaskScope;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;

/** Scoped values and structured concurrency, as far as JDK 25 to 27 have them alike. */
public final class ScopedValueChecks {
  private static final ScopedValue<Integer> VALUE = ScopedValue.newInstance();

  /** Made in advance, since it is thrown with the stack full. */
  private static final AssertionError WRONG_BINDING = new AssertionError("another level's value");

  @Check
  static void bindingsAreApartAndSurviveBlocking() throws Exception {
    Task.joinAll(
        Task.startMany(
            20,
            index -> {
              ScopedValue.where(VALUE, index).call(() -> rebindAndSleep(index));
              assertFalse(VALUE.isBound());
            }));
  }

  @Check
  static void aPlainChildInheritsNothing() throws Exception {
    ScopedValue.where(VALUE, 1)
        .call(
            () -> {
              Task.start(() -> assertFalse(VALUE.isBound())).join();
              return null;
            });
  }

  @Check
  static void subtasksOfEitherKindInherit() throws Exception {
    for (Thread.Builder kind : List.of(Thread.ofVirtual(), Thread.ofPlatform())) {
      assertEquals(List.of(5, 5), ScopedValue.where(VALUE, 5).call(() -> forkTwo(kind.factory())));
    }
  }

  @Check
  static void aFailedSubtaskInterruptsItsPlatformSibling() throws Exception {
    ThreadFactory platform = Thread.ofPlatform().factory();
    try (var scope =
        StructuredTaskScope.open(
            StructuredTaskScope.Joiner.awaitAllSuccessfulOrThrow(),
            config -> config.withThreadFactory(platform))) {
      scope.fork(() -> new SynchronousQueue<>().take());
      scope.fork(() -> Integer.parseInt("x"));
      Exception failure = assertThrows(Exception.class, scope::join);
      assertTrue(failure.getCause() instanceof NumberFormatException, failure::toString);
    }
  }

  @Check
  static void bindingsAreRightAfterAStackOverflow() {
    ScopedValue.where(VALUE, -1)
        .run(
            () -> {
              assertThrows(StackOverflowError.class, ScopedValueChecks::rebindForever);
              assertEquals(-1, VALUE.get());
            });
    assertFalse(VALUE.isBound());
  }

  /** Compiled code that an overflow sends back to the interpreter has no room to unbind. */
  @Check
  static void bindingsAreRightAtEveryLevelOfAnOverflow() {
    // No class may be left to initialize with the stack full.
    ScopedValue.where(VALUE, 0).run(() -> new StructureViolationException("" + VALUE.get()));
    for (int round = 0; round < 100; round++) {
      int padding = round;
      ScopedValue.where(VALUE, 0).run(() -> descend(padding, 0));
      assertFalse(VALUE.isBound());
    }
  }

  private static void descend(int padding, int level) {
    if (padding > 0) {
      descend(padding - 1, level);
      return;
    }
    try {
      ScopedValue.where(VALUE, level + 1).run(() -> descend(0, level + 1));
    } catch (StackOverflowError | StructureViolationException expected) {
      // The second is how the JDK reports an overflow in its own unwinding.
    }
    if (VALUE.get() != level) {
      throw WRONG_BINDING;
    }
  }

  private static void rebindForever() {
    ScopedValue.where(VALUE, 0).run(ScopedValueChecks::rebindForever);
  }

  private static Object rebindAndSleep(int outer) throws InterruptedException {
    for (int i = 0; i < 10; i++) {
      ScopedValue.where(VALUE, -outer).run(() -> LockSupport.parkNanos(100_000));
      Thread.sleep(1);
      assertEquals(outer, VALUE.get());
    }
    return null;
  }

  private static List<Integer> forkTwo(ThreadFactory factory) throws Exception {
    Callable<Integer> read =
        () -> {
          Probe.assertGoroutine();
          Thread.sleep(1);
          return VALUE.get();
        };
    try (var scope =
        StructuredTaskScope.open(
            StructuredTaskScope.Joiner.<Integer>allSuccessfulOrThrow(),
            config -> config.withThreadFactory(factory))) {
      var first = scope.fork(read);
      var second = scope.fork(read);
      scope.join();
      return List.of(first.get(), second.get());
    }
  }
}
