package gmp.runtime;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The waiters of one open descriptor. Go's pollDesc.
 *
 * <p>It refers weakly to the socket, channel or selector that has the descriptor. A number that
 * turns up under another owner has been closed and reused, so no hook on closing is needed.
 */
public final class PollDescriptor extends WeakReference<Object> {
  private static final Object READY = new Object();
  private static final AtomicReferenceFieldUpdater<PollDescriptor, Object> READER =
      AtomicReferenceFieldUpdater.newUpdater(PollDescriptor.class, Object.class, "reader");
  private static final AtomicReferenceFieldUpdater<PollDescriptor, Object> WRITER =
      AtomicReferenceFieldUpdater.newUpdater(PollDescriptor.class, Object.class, "writer");

  /** Each is null, READY for an edge that nobody has consumed, or the waiting fiber. */
  @SuppressWarnings("UnusedVariable") // Used through the updaters.
  private volatile @Nullable Object reader;

  @SuppressWarnings("UnusedVariable")
  private volatile @Nullable Object writer;

  PollDescriptor(Object owner) {
    super(owner);
  }

  /** Makes {@code fiber} the waiter. False means that an edge came first, so it need not wait. */
  boolean enlist(boolean write, Fiber fiber) {
    return (write ? WRITER : READER).getAndSet(this, fiber) != READY;
  }

  /** Ends a wait and consumes any edge, since the caller is about to retry its operation. */
  void delist(boolean write) {
    (write ? WRITER : READER).set(this, null);
  }

  /** Records an edge, and returns the fiber to wake. */
  @Nullable Fiber edge(boolean write) {
    return (write ? WRITER : READER).getAndSet(this, READY) instanceof Fiber waiter ? waiter : null;
  }
}
