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
  // How many reads in a row may be left out.
  private static final int MIN_TRUST = 4;
  private static final int MAX_TRUST = 64;

  private static final AtomicReferenceFieldUpdater<PollDescriptor, Object> READER =
      AtomicReferenceFieldUpdater.newUpdater(PollDescriptor.class, Object.class, "reader");
  private static final AtomicReferenceFieldUpdater<PollDescriptor, Object> WRITER =
      AtomicReferenceFieldUpdater.newUpdater(PollDescriptor.class, Object.class, "writer");

  /**
   * Each is null, the waiting fiber, or this object for an edge that nobody has consumed. A store
   * of any other marker would be work for the collector.
   */
  private volatile @Nullable Object reader;

  @SuppressWarnings("UnusedVariable") // Used through its updater.
  private volatile @Nullable Object writer;

  /** Whether a short read may have left something behind. Set before the edge that says so. */
  volatile boolean irregular;

  // The rest belongs to the stream's one reader.
  private boolean drained;
  private boolean probing;
  private int trust = MIN_TRUST;
  private int skipsLeft = MIN_TRUST;

  PollDescriptor(Object owner) {
    super(owner);
  }

  /**
   * Called before each read of a stream: whether to wait for an edge first. That is safe once a
   * short read has emptied the stream, since anything later makes an edge. But an edge is slow to
   * come while every P is busy, so now and then the read is tried, to see whether it still fails.
   */
  public boolean expectsNothing() {
    boolean empty = drained && !irregular && reader != this;
    drained = false;
    probing = empty && skipsLeft == 0;
    if (!empty || probing) {
      return false;
    }
    skipsLeft--;
    return true;
  }

  /** Called after each read of a stream. A negative count means that there was nothing. */
  public void noteRead(int count, int asked) {
    if (count == asked || (probing && count > 0)) {
      trust = 0;
      skipsLeft = 0;
    } else if (probing) {
      trust = Math.max(MIN_TRUST, Math.min(MAX_TRUST, 4 * trust));
      skipsLeft = trust;
    }
    probing = false;
    drained = count > 0 && count < asked;
  }

  /** The stream is known to have data. Any thread may call this, since it only costs a read. */
  public void noteData() {
    drained = false;
  }

  /** Makes {@code fiber} the waiter. False means that an edge came first, so it need not wait. */
  boolean enlist(boolean write, Fiber fiber) {
    return (write ? WRITER : READER).getAndSet(this, fiber) != this;
  }

  /** Ends a wait and consumes any edge, since the caller is about to retry its operation. */
  void delist(boolean write) {
    (write ? WRITER : READER).set(this, null);
  }

  /** Records an edge, and returns the fiber to wake. */
  @Nullable Fiber edge(boolean write) {
    return (write ? WRITER : READER).getAndSet(this, this) instanceof Fiber waiter ? waiter : null;
  }
}
