package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * A short way into a virtual thread's continuation, and out again. {@code Continuation.run} also
 * allows for a parent and guards against a second caller, neither of which a G on an M can have.
 */
public final class Entrance {
  /** {@code Continuation}'s native methods. */
  public interface Jump {
    void enterSpecial(Object continuation, boolean again, boolean ofVirtualThread);

    int doYield();
  }

  private static final Jump JUMP = Accessor.bind(Jump.class, Continuation.class);
  private static final long NEWEST_CHUNK = Internals.offset(Continuation.class, "tail");
  private static final long SCOPED_VALUES =
      Internals.offset(Continuation.class, "scopedValueCache");

  /** A static of the only class that makes scoped-value caches; zero until it is initialized. */
  private static final Field CACHE_SIZE =
      Internals.field(Internals.type(Release.SCOPED_VALUE_CACHE), "CACHE_TABLE_SIZE");

  private static final Object CACHE_STATICS = U.staticFieldBase(CACHE_SIZE);
  private static final long CACHE_SIZE_OFFSET = U.staticFieldOffset(CACHE_SIZE);

  private Entrance() {}

  /** Runs {@code stack} until it yields or ends. The carrier must be running no other. */
  @ForceInline
  @Hidden
  public static void run(Thread carrier, Continuation stack) {
    if (U.getReference(stack, SCOPED_VALUES) instanceof Object[] saved) {
      U.putReference(stack, SCOPED_VALUES, null);
      Threads.CALL.setScopedValueCache(saved);
    }
    Threads.spContinuation(carrier, stack);

    JUMP.enterSpecial(stack, U.getReference(stack, NEWEST_CHUNK) != null, true);

    // Other code ran in between, unknown to the compiler.
    U.storeFence();
    Threads.spContinuation(carrier, null);
    Object @Nullable [] cache = mayHaveCache() ? Threads.CALL.scopedValueCache() : null;
    if (cache != null) {
      U.putReference(stack, SCOPED_VALUES, cache);
      Threads.CALL.setScopedValueCache(null);
    }
    if (stack.isDone()) {
      U.putReference(stack, NEWEST_CHUNK, null);
    }
  }

  /** Whether {@code stack} is running no other continuation, so that it may {@link #leave}. */
  @ForceInline
  public static boolean isInnermost(Continuation stack) {
    return Threads.continuation(Threads.CALL.currentCarrierThread()) == stack;
  }

  /**
   * Yields the caller's continuation, or returns false if it is pinned. {@code Continuation.yield}
   * is too large to inline, and after a switch the CPU mispredicts the return from every frame.
   */
  @ForceInline
  @Hidden
  public static boolean leave() {
    int pinned = JUMP.doYield();
    // As in run.
    U.storeFence();
    return pinned == 0;
  }

  /**
   * Spares a look at the carrier's cache. The JVM keeps that beside the next OS thread's current
   * thread, in one line of the CPU's cache, which each switch over there takes away.
   */
  @ForceInline
  private static boolean mayHaveCache() {
    return U.getInt(CACHE_STATICS, CACHE_SIZE_OFFSET) != 0;
  }
}
