package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import gmp.agent.jdk.internal.vm.Continuation;
import gmp.agent.jdk.internal.vm.ContinuationScope;
import gmp.agent.jdk.internal.vm.annotation.ForceInline;
import gmp.agent.jdk.internal.vm.annotation.Stable;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The private side of {@code VirtualThread} and {@code Continuation}. */
public final class VirtualThreads {
  /** {@code VirtualThread}'s methods. */
  public interface Methods {
    Thread construct(Executor scheduler, String name, int characteristics, Runnable task);

    void run(Thread virtual, Runnable task);

    void mount(Thread virtual);

    void unmount(Thread virtual);

    void afterDone(Thread virtual);

    void afterDone(Thread virtual, boolean notifyContainer);
  }

  /** {@code Continuation}'s methods. */
  public interface Pins {
    int isPinned0(Object scope);

    Object pinnedReason(int code);
  }

  private static final Class<?> TYPE = Internals.type("java.lang.VirtualThread");

  public static final Methods CALL = Accessor.bind(Methods.class, TYPE);
  private static final Pins PINS = Accessor.bind(Pins.class, Continuation.class);

  public static final int STARTED = Internals.constant(TYPE, "STARTED");
  public static final int RUNNING = Internals.constant(TYPE, "RUNNING");
  public static final int PINNED = Internals.constant(TYPE, "PINNED");
  public static final int PARKING = Internals.constant(TYPE, "PARKING");
  public static final int PARKED = Internals.constant(TYPE, "PARKED");
  public static final int TIMED_PARKED = Internals.constant(TYPE, "TIMED_PARKED");
  public static final int YIELDED = Internals.constant(TYPE, "YIELDED");
  public static final int TERMINATED = Internals.constant(TYPE, "TERMINATED");

  /** A bit that is set while another thread walks the unmounted stack, or zero if there is none. */
  public static final int SUSPENDED =
      Release.JVM_WALKS_ALL_STACKS ? 0 : Internals.constant(TYPE, "SUSPENDED");

  private static final int PINNED_IN_CRITICAL_SECTION = pinnedCode(2, "CRITICAL_SECTION");

  static final long STATE = Internals.offset(TYPE, "state");
  private static final long SCHEDULER = Internals.offset(TYPE, "scheduler");
  private static final long CONTINUATION = Internals.offset(TYPE, "cont");
  private static final long SUBMITTED_TASK = Internals.offset(TYPE, "runContinuation");
  private static final long CARRIER = Internals.offset(TYPE, "carrierThread");
  private static final long BINDINGS = Internals.offset(Thread.class, "scopedValueBindings");
  static final long NEWEST_CHUNK = Internals.offset(Continuation.class, "tail");
  private static final Class<?> CHUNK = Internals.type("jdk.internal.vm.StackChunk");
  static final long OLDER_CHUNK = Internals.offset(CHUNK, "parent");
  static final long CHUNK_TOP = Internals.offset(CHUNK, "sp");
  static final long CHUNK_SIZE = Internals.offset(CHUNK, "size");
  private static final long PARENT = Internals.offset(Continuation.class, "parent");
  private static final long TARGET = Internals.offset(Continuation.class, "target");
  private static final Class<?> JDK_TARGET =
      Internals.type("java.lang.VirtualThread$VThreadContinuation$1");
  private static final long JDK_TARGET_THREAD = Internals.offset(JDK_TARGET, "val$vthread");

  private static final Field SCOPE = Internals.field(TYPE, "VTHREAD_SCOPE");
  private static final Field DEFAULT_SCHEDULER = Internals.field(TYPE, "DEFAULT_SCHEDULER");

  @Stable private static @Nullable ContinuationScope scope;
  @Stable private static @Nullable Object defaultScheduler;

  private VirtualThreads() {}

  private static int pinnedCode(int code, String meaning) {
    if (!((Enum<?>) PINS.pinnedReason(code)).name().equals(meaning)) {
      throw new UnsupportedJdk("other codes for a pinned continuation");
    }
    return code;
  }

  /**
   * Initializes {@code VirtualThread}, which loads classes that must already have their patches.
   */
  public static void initialize() {
    scope = (ContinuationScope) Internals.staticValue(SCOPE);
    defaultScheduler = Internals.staticValue(DEFAULT_SCHEDULER);
  }

  /** Whether the JDK's assertions about virtual threads are on, as with {@code -esa}. */
  public static boolean hasAssertions() {
    return TYPE.desiredAssertionStatus();
  }

  /** The scope whose continuations the JVM takes off their carrier at a monitor. */
  @ForceInline
  public static ContinuationScope scope() {
    return Objects.requireNonNull(scope);
  }

  /**
   * A started virtual thread with the same id, name and scoped values as {@code platform}. It skips
   * the constructor, which would use up an id and copy inheritable thread-locals, and no thread
   * container knows it.
   */
  public static Thread newShadow(Thread platform) {
    Thread shadow = (Thread) Internals.allocate(TYPE);
    U.putLong(shadow, Threads.TID, Threads.id(platform));
    U.putReference(shadow, Threads.NAME, platform.getName());
    U.putReference(shadow, BINDINGS, U.getReference(platform, BINDINGS));
    U.putInt(shadow, STATE, STARTED);
    return shadow;
  }

  /** Gives a shadow the two objects that the JDK's code synchronizes on. */
  public static void setLocks(Thread shadow, Object interruptLock, Runnable timedWaitLock) {
    U.putReference(shadow, Threads.INTERRUPT_LOCK, interruptLock);
    U.putReference(shadow, SUBMITTED_TASK, timedWaitLock);
  }

  /** Replaces the scheduler and continuation of a virtual thread that nobody else has yet. */
  public static void takeOver(Thread virtual, Executor scheduler, Continuation continuation) {
    U.putReference(virtual, SCHEDULER, scheduler);
    U.putReference(virtual, CONTINUATION, continuation);
  }

  /** Whether the thread is a {@code VirtualThread}, which the other methods here require. */
  @ForceInline
  public static boolean isInstance(Thread thread) {
    return thread.getClass() == TYPE;
  }

  @ForceInline
  public static @Nullable Object scheduler(Thread virtual) {
    return U.getReference(virtual, SCHEDULER);
  }

  public static boolean usesDefaultScheduler(Thread virtual) {
    return scheduler(virtual) == defaultScheduler;
  }

  /** For a virtual thread that nobody else has yet. */
  public static void useDefaultScheduler(Thread virtual) {
    U.putReference(virtual, SCHEDULER, defaultScheduler);
  }

  public static int state(Thread virtual) {
    return U.getIntVolatile(virtual, STATE);
  }

  public static void soState(Thread virtual, int state) {
    U.putIntRelease(virtual, STATE, state);
  }

  public static boolean casState(Thread virtual, int expected, int state) {
    return U.compareAndSetInt(virtual, STATE, expected, state);
  }

  public static @Nullable Thread carrier(Thread virtual) {
    return (Thread) U.getReferenceVolatile(virtual, CARRIER);
  }

  public static void soCarrier(Thread virtual, @Nullable Thread carrier) {
    U.putReferenceRelease(virtual, CARRIER, carrier);
  }

  /** The part of a running continuation's stack that is still on the heap. */
  public static long savedStackBytes(Continuation running) {
    long bytes = 0;
    for (Object chunk = U.getReference(running, NEWEST_CHUNK);
        chunk != null;
        chunk = U.getReference(chunk, OLDER_CHUNK)) {
      bytes += bytesIn(chunk);
    }
    return bytes;
  }

  /** The share of {@link #savedStackBytes} that the last yield can have added. */
  public static long newestSavedBytes(Continuation running) {
    Object chunk = U.getReference(running, NEWEST_CHUNK);
    return chunk == null ? 0 : bytesIn(chunk);
  }

  /**
   * The heap that a running continuation will hold once {@code more} bytes of frames are saved. The
   * JVM keeps a whole chunk for as long as one frame is left in it.
   */
  public static long heapBytesAfterSaving(Continuation running, long more) {
    Object newest = U.getReference(running, NEWEST_CHUNK);
    long room = newest == null ? 0 : (long) U.getInt(newest, CHUNK_TOP) * Long.BYTES;
    long bytes = more <= room ? 0 : more;
    for (Object chunk = newest; chunk != null; chunk = U.getReference(chunk, OLDER_CHUNK)) {
      bytes += (long) U.getInt(chunk, CHUNK_SIZE) * Long.BYTES;
    }
    return bytes;
  }

  private static long bytesIn(Object chunk) {
    return (long) (U.getInt(chunk, CHUNK_SIZE) - U.getInt(chunk, CHUNK_TOP)) * Long.BYTES;
  }

  /** Whether the caller is between {@code Continuation.pin} and {@code unpin}. */
  public static boolean inCriticalSection() {
    return PINS.isPinned0(scope()) == PINNED_IN_CRITICAL_SECTION;
  }

  /**
   * As {@link #inCriticalSection}, which walks the whole stack to say no. This makes an exception
   * instead, whose cost does not grow with the depth.
   */
  public static boolean inCriticalSectionWhenDeep() {
    try {
      Continuation.unpin();
    } catch (IllegalStateException | VirtualMachineError notPinned) {
      // Making the exception may itself run out of heap or of stack.
      return false;
    }
    Continuation.pin();
    return true;
  }

  /** Notes, in a field that it does not use, that a mounted thread is not the current one. */
  public static void setStandingAside(Thread virtual, boolean aside) {
    Threads.setContinuation(virtual, aside ? U.getReference(virtual, CONTINUATION) : null);
  }

  /** The virtual thread that one of the JDK's own carriers is running, or else that carrier. */
  public static Thread mountedOn(Thread carrier, Object innermost) {
    for (Object each = innermost; each != null; each = U.getReference(each, PARENT)) {
      Object target = U.getReference(each, TARGET);
      if (target != null && target.getClass() == JDK_TARGET) {
        Thread virtual = (Thread) Objects.requireNonNull(U.getReference(target, JDK_TARGET_THREAD));
        return Release.SWITCHES_TO_CARRIER && Threads.continuation(virtual) != null
            ? carrier
            : virtual;
      }
    }
    return carrier;
  }
}
