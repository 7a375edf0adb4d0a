package gmp.agent.diagnostics.incident;

import java.util.Queue;
import org.jctools.queues.varhandle.MpscVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/** A bounded queue from scheduler code to one reader. Posting never blocks. */
public final class Mailbox<T> {
  private final Queue<T> queue;

  static {
    // A VarHandle links at its first call, which scheduler code must not be the one to make.
    Queue<Object> rehearsal = new MpscVarHandleArrayQueue<>(2);
    for (int i = 0; i < 4; i++) {
      rehearsal.offer(new Object());
      rehearsal.poll();
    }
  }

  /** The capacity is a power of two. */
  public Mailbox(int capacity) {
    queue = new MpscVarHandleArrayQueue<>(capacity);
  }

  /** False means that the mailbox is full. */
  public boolean post(T item) {
    return queue.offer(item);
  }

  /** False from the moment that a post has claimed its place. */
  public boolean isEmpty() {
    return queue.isEmpty();
  }

  /** The oldest item, if any. One thread at a time may call this. */
  public @Nullable T take() {
    return queue.poll();
  }
}
