package gmp.agent.jdk;

import static gmp.agent.jdk.Internals.U;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds which OS thread has the monitor that another waits for, as a debugger would. Until JDK 23 a
 * monitor belongs to a carrier, but the JVM's own reports leave carriers out.
 *
 * <p>The JVM may free its records at any moment, so they are read through {@link ProcessMemory}.
 */
public final class MonitorMemory {
  /** The owner of a monitor whose object is still on some thread's lock stack. */
  private static final long ANONYMOUS = 1;

  /** More entries than a lock stack has. */
  private static final int MAX_LOCKS = 64;

  private static final VmStructs LAYOUT = new VmStructs();
  private static final long ENTERING = LAYOUT.offset("JavaThread", "_current_pending_monitor");
  private static final long WAITING = LAYOUT.offset("JavaThread", "_current_waiting_monitor");
  private static final long STACK_BASE = LAYOUT.offset("JavaThread", "_stack_base");
  private static final long STACK_SIZE = LAYOUT.offset("JavaThread", "_stack_size");
  private static final long LOCK_STACK = LAYOUT.offset("JavaThread", "_lock_stack");
  private static final long LOCKS_END = LAYOUT.offset("LockStack", "_top");
  private static final long LOCKS = LAYOUT.offset("LockStack", "_base[0]");
  private static final long OWNER = LAYOUT.offset("ObjectMonitor", "_owner");
  private static final long OBJECT = LAYOUT.offset("ObjectMonitor", "_object");

  private static final boolean KNOWN =
      (ENTERING | WAITING | STACK_BASE | STACK_SIZE | OWNER | OBJECT) != VmStructs.UNKNOWN
          && (LOCK_STACK | LOCKS_END | LOCKS) != VmStructs.UNKNOWN;

  private record Stack(long base, long size) {}

  /** By the OS thread's id. Reading these for every request would take thousands of calls. */
  private static final Map<Long, Stack> STACKS = new ConcurrentHashMap<>();

  private final Thread[] osThreads;

  /** By the monitor's address. In a convoy, thousands of threads wait for one. */
  private final Map<Long, Thread> owners = new HashMap<>();

  /** For one request, which may take its answers from any moment of its own length. */
  public MonitorMemory(Thread[] osThreads) {
    this.osThreads = osThreads;
    if (STACKS.size() > 2 * osThreads.length) {
      STACKS.clear();
    }
  }

  /** The OS thread that has the monitor which {@code waiter} is entering or waiting on, if any. */
  public @Nullable Thread ownerAwaitedBy(Thread waiter) {
    if (!KNOWN) {
      return null;
    }
    return new Privileged<@Nullable Thread>() {
      @Override
      public @Nullable Thread run() {
        try (ProcessMemory memory = new ProcessMemory()) {
          long thread = U.getLong(waiter, Management.OS_THREAD);
          long entering = memory.word(thread + ENTERING);
          Thread owner = ownerOf(entering != 0 ? entering : memory.word(thread + WAITING), memory);
          return owner == waiter ? null : owner;
        } catch (IOException unreadable) {
          return null;
        }
      }
    }.call();
  }

  private @Nullable Thread ownerOf(long monitor, ProcessMemory memory) throws IOException {
    Thread known = owners.get(monitor);
    long owner = known != null || monitor == 0 ? 0 : memory.word(monitor + OWNER);
    for (int i = 0; owner != 0 && i < osThreads.length; i++) {
      long thread = U.getLong(osThreads[i], Management.OS_THREAD);
      if (thread != 0
          && (thread == owner || hasOnStack(osThreads[i], thread, monitor, owner, memory))) {
        owners.put(monitor, osThreads[i]);
        return osThreads[i];
      }
    }
    return known;
  }

  /** A monitor that another thread inflated names a place in its owner's stack, or nobody. */
  private static boolean hasOnStack(
      Thread osThread, long thread, long monitor, long owner, ProcessMemory memory)
      throws IOException {
    if (owner != ANONYMOUS) {
      Stack stack = stackOf(osThread, thread, memory);
      return owner < stack.base() && stack.base() - owner <= stack.size();
    }
    long object = memory.word(memory.word(monitor + OBJECT));
    long first = thread + LOCK_STACK + LOCKS;
    long end = thread + memory.at(thread + LOCK_STACK + LOCKS_END).getInt();
    for (long at = first; at < Math.min(end, first + MAX_LOCKS * Long.BYTES); at += Long.BYTES) {
      if (memory.word(at) == object) {
        return true;
      }
    }
    return false;
  }

  private static Stack stackOf(Thread osThread, long record, ProcessMemory memory)
      throws IOException {
    Stack stack = STACKS.get(Threads.id(osThread));
    if (stack == null) {
      stack = new Stack(memory.word(record + STACK_BASE), memory.word(record + STACK_SIZE));
      // A thread that is only now starting has yet to say where its stack is.
      if (stack.base() != 0 && stack.size() != 0) {
        STACKS.put(Threads.id(osThread), stack);
      }
    }
    return stack;
  }
}
