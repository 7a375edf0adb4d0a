package gmp.it.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Waits for another thread's class initializer. From JDK 26 the JVM can take such a G off its M,
 * but only in a turn in which it could do so at a monitor, as after an {@code Object.wait}.
 */
public final class InitializerChecks {
  private static final int VALUE = 7;

  /** The body of the next {@link Late} class's initializer. */
  public static volatile Callable<?> initializer = () -> null;

  private InitializerChecks() {}

  @Check(seconds = 120)
  static void crowdsGetThroughManyInitializers() throws Exception {
    int threads = 24;
    List<Callable<Integer>> users = new ArrayList<>();
    for (int round = 0; round < 600; round++) {
      users.add(newUser());
    }
    AtomicInteger arrived = new AtomicInteger();
    initializer =
        () -> {
          while (arrived.get() % threads != 0) {
            LockSupport.parkNanos(50_000);
          }
          return null;
        };
    CyclicBarrier nextRound = new CyclicBarrier(threads);
    // With no agent, a virtual thread in a use that has been compiled keeps one of few carriers.
    ThreadFactory virtual = Probe.agentExpected() ? Virtual.threads() : Thread::new;
    List<Task> crowd = new ArrayList<>();
    for (int i = 0; i < threads; i++) {

      crowd.add(
          Task.start(
              i % 2 == 0 ? virtual : Thread::new,
              () -> {
                Probe.assertGoroutine();
                for (Callable<Integer> user : users) {
                  nextRound.await();
                  letTheJvmUnmount();
                  arrived.incrementAndGet();
                  assertEquals(VALUE, user.call());
                }
              }));
    }
    Task.joinAll(crowd);
  }

  @Check
  static void aWaiterIsRunnableAndKeepsItsInterruptAndItsPermit() throws Exception {
    Callable<Integer> user = newUser();
    CountDownLatch finish = new CountDownLatch(1);
    Task first = startInitializer(user, finish, () -> null);
    CountDownLatch ready = new CountDownLatch(1);
    Task waiter =
        Task.start(
            () -> {
              letTheJvmUnmount();
              ready.countDown();
              assertEquals(VALUE, user.call());
              assertTrue(Thread.interrupted());
              LockSupport.park();
            });
    ready.await();
    waiter.awaitInside("call").awaitState(Thread.State.RUNNABLE);
    LockSupport.unpark(waiter.thread());
    waiter.thread().interrupt();
    waiter.awaitInside("call").awaitState(Thread.State.RUNNABLE);
    finish.countDown();
    Task.joinAll(List.of(first, waiter));
  }

  /**
   * The JVM takes a G off as if it had yielded when it meets contention twice at an initialization
   * lock, and then gets the lock after all. That is rare, and this method of the JDK's does the
   * same.
   */
  @Check
  static void aThreadThatIsTakenOffAsYieldingGoesOn() throws Exception {
    Method tryYield = Class.forName("java.lang.VirtualThread").getDeclaredMethod("tryYield");
    tryYield.setAccessible(true);
    Task.start(
            Virtual.threads(),
            () -> {
              Probe.assertGoroutine();
              letTheJvmUnmount();
              for (int i = 0; i < 100; i++) {
                tryYield.invoke(Thread.currentThread());
              }
            })
        .join();
  }

  /** Each use of a class that has failed takes its initialization lock. */
  @Check(seconds = 120)
  static void crowdsContendForTheLockOfAFailedClass() throws Exception {
    initializer = () -> Integer.parseInt("x");
    for (int round = 0; round < 20; round++) {
      Callable<Integer> user = newUser();
      assertThrows(ExceptionInInitializerError.class, user::call);
      Task.joinAll(
          Task.startMany(
              8,
              index -> {
                letTheJvmUnmount();
                for (int i = 0; i < 1_000; i++) {
                  assertThrows(NoClassDefFoundError.class, user::call);
                }
              }));
    }
  }

  @Check
  static void waitersHearOfAFailure() throws Exception {
    Callable<Integer> user = newUser();
    CountDownLatch finish = new CountDownLatch(1);
    Task first = startInitializer(user, finish, () -> Integer.parseInt("x"));
    List<Task> waiters =
        Task.startMany(
            8,
            index -> {
              letTheJvmUnmount();
              assertThrows(NoClassDefFoundError.class, user::call);
            });
    waiters.get(0).awaitInside("call");
    finish.countDown();
    Task.joinAll(waiters);
    assertThrows(AssertionError.class, first::join);
  }

  /** Shows that the other checks meet the JVM's unmounting at all. */
  @Check
  static void waitersCanLeaveTheirOsThreads() throws Exception {
    int count = 200;
    Callable<Integer> user = newUser();
    CountDownLatch finish = new CountDownLatch(1);
    Task first = startInitializer(user, finish, () -> null);
    int before = Probe.osThreads();
    CountDownLatch ready = new CountDownLatch(count);
    List<Task> waiters =
        Task.startMany(
            count,
            index -> {
              letTheJvmUnmount();
              ready.countDown();
              assertEquals(VALUE, user.call());
            });
    ready.await();
    int more = Probe.osThreads() - before;
    finish.countDown();
    Task.joinAll(waiters);
    first.join();
    assertEquals(Probe.agentExpected(), more < count / 2, more + " more OS threads");
  }

  private static Task startInitializer(
      Callable<Integer> user, CountDownLatch finish, Callable<?> lastAct) throws Exception {
    CountDownLatch inside = new CountDownLatch(1);
    initializer =
        () -> {
          inside.countDown();
          finish.await();
          return lastAct.call();
        };
    Task first = Task.start(user::call);
    inside.await();
    return first;
  }

  @SuppressWarnings("WaitNotInLoop") // It waits for nothing.
  private static void letTheJvmUnmount() throws InterruptedException {
    Object own = new Object();
    synchronized (own) {
      own.wait(1);
    }
  }

  /** A {@link User} of a {@link Late} class that nobody has initialized. */
  @SuppressWarnings("unchecked")
  private static Callable<Integer> newUser() throws ReflectiveOperationException, IOException {
    Copier loader = new Copier();
    loader.copy("Late");
    return (Callable<Integer>) loader.copy("User").getConstructor().newInstance();
  }

  private static final class Copier extends ClassLoader {
    Class<?> copy(String nested) throws IOException {
      try (InputStream in =
          InitializerChecks.class.getResourceAsStream("InitializerChecks$" + nested + ".class")) {
        byte[] bytes = in.readAllBytes();
        return defineClass(null, bytes, 0, bytes.length);
      }
    }
  }

  /** Only an interpreted use of a class can leave its carrier, so each copy is used briefly. */
  public static final class User implements Callable<Integer> {
    @Override
    public Integer call() {
      return Late.value;
    }
  }

  /** Its initializer runs {@link #initializer}. */
  public static final class Late {
    public static int value;

    static {
      try {
        initializer.call();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
      value = VALUE;
    }

    private Late() {}
  }
}
