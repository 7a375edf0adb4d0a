package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/**
 * A short way into a virtual thread's continuation. {@code Continuation.run} also allows for a
 * parent and guards against a second caller, neither of which a G on an M can have.
 */
public final class Entrance {
  /** {@code Continuation}'s native method. */
  public interface Jump {
    void enterSpecial(Object continuation, boolean again, boolean ofVirtualThread);
  }

  private static final Jump JUMP = Accessor.bind(Jump.class, Continuation.class);
  private static final long NEWEST_CHUNK = Internals.offset(Continuation.class, "tail");
  private static final long SCOPED_VALUES =
      Internals.offset(Continuation.class, "scopedValueCache");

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

    // Other code ran in between, unknown to the compiler, and its last state must be published.
    U.fullFence();
    Threads.spContinuation(carrier, null);
    Object @Nullable [] cache = Threads.CALL.scopedValueCache();
    if (cache != null) {
      U.putReference(stack, SCOPED_VALUES, cache);
      Threads.CALL.setScopedValueCache(null);
    }
    if (stack.isDone()) {
      U.putReference(stack, NEWEST_CHUNK, null);
    }
  }
}
