package gmp.it.programs;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.LockSupport;

/** Downcalls, upcalls and confined memory, on Linux's C library. Needs JDK 22. */
public final class ForeignChecks {
  private static final Linker LINKER = Linker.nativeLinker();
  private static final FunctionDescriptor ON_POINTER = FunctionDescriptor.of(JAVA_INT, ADDRESS);

  @Check
  static void blockingDowncallsOverlap() throws Throwable {
    int parties = 12;
    MemorySegment barrier = Arena.global().allocate(64, 16);
    MethodHandle init =
        libc("pthread_barrier_init", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
    assertEquals(0, (int) init.invokeExact(barrier, MemorySegment.NULL, parties));
    MethodHandle await = libc("pthread_barrier_wait", ON_POINTER);
    Task.joinAll(Task.startMany(parties, index -> assertTrue((int) await.invoke(barrier) <= 0)));
  }

  @Check
  static void aThreadKeepsAnOsThreadOfItsOwn() throws Exception {
    MethodHandle self = libc("pthread_self", FunctionDescriptor.of(JAVA_LONG));
    Set<Long> seen = ConcurrentHashMap.newKeySet();
    CyclicBarrier round = new CyclicBarrier(6);
    Task.joinAll(
        Task.startMany(
            6,
            index -> {
              for (int i = 0; i < 30; i++) {
                seen.add((long) self.invokeExact() * 8 + index);
                round.await();
              }
            }));
    assertEquals(6, seen.size());
    assertEquals(6, seen.stream().map(pair -> pair >> 3).distinct().count());
  }

  @Check
  static void upcallsKeepTheirThreadAndMayBlock() throws Exception {
    MethodHandle sort =
        libc("qsort", FunctionDescriptor.ofVoid(ADDRESS, JAVA_LONG, JAVA_LONG, ADDRESS));
    MemoryLayout toInt = ADDRESS.withTargetLayout(JAVA_INT);
    FunctionDescriptor comparator = FunctionDescriptor.of(JAVA_INT, toInt, toInt);
    MethodType type = comparator.toMethodType().insertParameterTypes(0, Set.class);
    MethodHandle compare = MethodHandles.lookup().findStatic(ForeignChecks.class, "compare", type);
    Task.joinAll(
        Task.startMany(
            4,
            index -> {
              try (Arena arena = Arena.ofConfined()) {
                Set<Thread> callers = new HashSet<>();
                MemorySegment numbers = arena.allocateFrom(JAVA_INT, 4, 1, 3, 2);
                MemorySegment stub = LINKER.upcallStub(compare.bindTo(callers), comparator, arena);
                sort.invokeExact(numbers, 4L, 4L, stub);
                assertArrayEquals(new int[] {1, 2, 3, 4}, numbers.toArray(JAVA_INT));
                assertEquals(Set.of(Thread.currentThread()), callers);
              }
            }));
  }

  @Check
  static void errnoIsCaptured() throws Throwable {
    MethodHandle close =
        libc(
            "close",
            FunctionDescriptor.of(JAVA_INT, JAVA_INT),
            Linker.Option.captureCallState("errno"));
    MemorySegment state = Arena.ofAuto().allocate(Linker.Option.captureStateLayout());
    assertEquals(-1, (int) close.invokeExact(state, -1));
    assertEquals(9, state.get(JAVA_INT, 0), "EBADF");
  }

  @Check
  static void aCriticalDowncallReadsTheHeap() throws Throwable {
    MethodHandle length =
        libc("strlen", FunctionDescriptor.of(JAVA_LONG, ADDRESS), Linker.Option.critical(true));
    assertEquals(2, (long) length.invokeExact(MemorySegment.ofArray(new byte[] {1, 1, 0})));
  }

  @Check
  static void aConfinedArenaBelongsToTheProgramsThread() throws Exception {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment memory = arena.allocate(JAVA_INT);
      Thread.sleep(1);
      memory.set(JAVA_INT, 0, 1);
      assertTrue(memory.isAccessibleBy(Thread.currentThread()));
      Task.start(() -> assertThrows(WrongThreadException.class, () -> memory.get(JAVA_INT, 0)))
          .join();
    }
  }

  private static int compare(Set<Thread> callers, MemorySegment left, MemorySegment right) {
    LockSupport.parkNanos(1_000_000);
    callers.add(Thread.currentThread());
    return Integer.compare(left.get(JAVA_INT, 0), right.get(JAVA_INT, 0));
  }

  private static MethodHandle libc(String name, FunctionDescriptor type, Linker.Option... options) {
    return LINKER.downcallHandle(LINKER.defaultLookup().find(name).orElseThrow(), type, options);
  }
}
