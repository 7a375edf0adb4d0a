package gmp.it.faults;

import static java.util.Collections.nCopies;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/**
 * Threads that work together. {@link #parts} makes all that they need, so that on a plain JVM the
 * parts themselves allocate nothing and open nothing. A part ends only if the others did theirs.
 */
enum Scene {
  /** A token goes round a ring by park and unpark. */
  PARKS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      AtomicReferenceArray<Thread> ring = new AtomicReferenceArray<>(RING);
      AtomicInteger turn = new AtomicInteger();
      return ring(
          me ->
              () -> {
                ring.set(me, Thread.currentThread());
                for (int mine = me; mine < TURNS; mine += RING) {
                  while (turn.get() != mine) {
                    LockSupport.park();
                  }
                  LockSupport.unpark(ring.get(turn.incrementAndGet() % RING));
                }
              });
    }
  },

  /** More timers than a P's heap has had to hold so far. */
  TIMERS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      return nCopies(
          20,
          () -> {
            LockSupport.parkNanos(1_000_000);
            long start = System.nanoTime();
            Thread.sleep(30);
            require(System.nanoTime() - start >= 30_000_000);
          });
    }
  },

  WAITS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      return takeTurnsAtAMonitor(0);
    }
  },

  TIMED_WAITS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      return takeTurnsAtAMonitor(5);
    }
  },

  /** Each thread sleeps in a monitor that the others want. */
  CONTENTION {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      int[] inside = new int[1];
      return nCopies(
          RING,
          () -> {
            synchronized (inside) {
              require(inside[0]++ == 0);
              Thread.sleep(25);
              inside[0]--;
            }
          });
    }
  },

  /** More busy threads than Ps, so turns pass only at checks. */
  SPINS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      AtomicInteger turn = new AtomicInteger();
      return ring(
          me ->
              () -> {
                for (int mine = me; mine < 2 * RING; mine += RING) {
                  while (turn.get() != mine) {
                    Thread.onSpinWait();
                  }
                  turn.incrementAndGet();
                  Thread.yield();
                }
              });
    }
  },

  INTERRUPTS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      AtomicReferenceArray<Thread> victim = new AtomicReferenceArray<>(1);
      return List.of(
          () -> {
            victim.set(0, Thread.currentThread());
            while (!Thread.interrupted()) {
              LockSupport.park();
            }
          },
          () -> {
            do {
              Thread.sleep(10);
            } while (victim.get(0) == null);
            victim.get(0).interrupt();
          });
    }
  },

  /** All but one wait for that one to end, and some of them give up and try again. */
  JOINS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      AtomicReferenceArray<Thread> first = new AtomicReferenceArray<>(1);
      return ring(
          me ->
              () -> {
                if (first.compareAndSet(0, null, Thread.currentThread())) {
                  Thread.sleep(30);
                  return;
                }
                do {
                  first.get(0).join(me % 2 == 0 ? 0 : 3 * me);
                } while (first.get(0).isAlive());
              });
    }
  },

  /** A byte goes to and fro on a connection that is open already. */
  SOCKETS {
    @Override
    List<Executable> parts(ThreadFactory threads) throws IOException {
      InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
      try (ServerSocketChannel listener = ServerSocketChannel.open().bind(loopback)) {
        SocketChannel client = SocketChannel.open(listener.getLocalAddress());
        return List.of(echo(client, true), echo(listener.accept(), false));
      }
    }
  },

  /** A start may fail, as without gmp. Then the thread never runs; otherwise it runs once. */
  STARTS {
    @Override
    List<Executable> parts(ThreadFactory threads) {
      return ring(
          me -> {
            AtomicInteger runs = new AtomicInteger();
            Thread child = threads.newThread(runs::incrementAndGet);
            return () -> {
              int expected = 1;
              try {
                child.start();
              } catch (OutOfMemoryError refused) {
                expected = 0;
              }
              child.join();
              require(runs.get() == expected && !child.isAlive());
            };
          });
    }
  };

  private static final int RING = 4;
  private static final int TURNS = 3 * RING;

  /** What each thread does. Any further thread comes from {@code threads}. */
  abstract List<Executable> parts(ThreadFactory threads) throws IOException;

  private static List<Executable> ring(IntFunction<Executable> part) {
    return IntStream.range(0, RING).mapToObj(part).toList();
  }

  private static List<Executable> takeTurnsAtAMonitor(long millis) {
    int[] turn = new int[1];
    return ring(
        me ->
            () -> {
              for (int mine = me; mine < TURNS; mine += RING) {
                synchronized (turn) {
                  while (turn[0] != mine) {
                    turn.wait(millis);
                  }
                  turn[0]++;
                  turn.notifyAll();
                }
              }
            });
  }

  private static Executable echo(SocketChannel channel, boolean first) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1);
    // Some JDKs finish setting a channel up at its first blocking call.
    channel.write(ByteBuffer.allocateDirect(0));
    return () -> {
      for (int turn = 0; turn < RING; turn++) {
        if (first == (turn % 2 == 0)) {
          Thread.sleep(10);
          require(channel.write(buffer.clear().put(0, (byte) turn)) == 1);
        } else {
          require(channel.read(buffer.clear()) == 1 && buffer.get(0) == turn);
        }
      }
    };
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new AssertionError();
    }
  }
}
