package gmp.it.programs;

import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.function.Executable;

/** The thread API of JDK 21, and the program's own virtual threads. */
public final class VirtualThreadChecks {
  /** A long runner yields to the G that it wakes, but a joiner is woken after the thread's end. */
  @Check
  static void aVirtualThreadThatHasComputedForLongCanBeJoined() throws Exception {
    for (int round = 0; round < 5; round++) {
      long end = System.nanoTime() + Duration.ofMillis(60).toNanos();
      Thread busy =
          Thread.startVirtualThread(
              () -> {
                while (System.nanoTime() < end) {
                  Thread.onSpinWait();
                }
              });
      assertTrue(busy.join(Duration.ofDays(1)));
    }
  }

  @Check
  static void platformBuildersMakePlatformThreads() throws Exception {
    ThreadFactory factory = Thread.ofPlatform().name("built-", 7).daemon().factory();
    Executable body =
        () -> {
          Probe.assertGoroutine();
          assertFalse(Thread.currentThread().isVirtual());
          assertEquals("built-7", Thread.currentThread().getName());
          Thread.sleep(Duration.ofMillis(1));
        };
    Task task = Task.start(factory, body);
    assertTrue(task.thread().join(Duration.ofDays(1)));
    task.join();
  }

  @Check
  static void virtualThreadsStayVirtual() throws Exception {
    virtual(
            () -> {
              Thread self = Thread.currentThread();
              assertTrue(self.isVirtual() && self.isDaemon());
              assertEquals("", self.getName());
              assertEquals("VirtualThreads", self.getThreadGroup().getName());
              assertTrue(self.toString().startsWith("VirtualThread[#" + self.threadId() + "]"));
              assertFalse(Thread.getAllStackTraces().containsKey(self));
              assertNull(ManagementFactory.getThreadMXBean().getThreadInfo(self.threadId()));
            })
        .join();
  }

  @Check
  static void aVirtualThreadKeepsItsPermitThroughASleep() throws Exception {
    virtual(
            () -> {
              LockSupport.unpark(Thread.currentThread());
              Thread.sleep(5);
              LockSupport.park();
            })
        .join();
  }

  @Check
  static void eitherKindStartsTheOtherAsANewGoroutine() throws Exception {
    List<Long> ids = new CopyOnWriteArrayList<>();
    Executable note = () -> ids.add(Probe.goroutineId());
    virtual(
            () -> {
              note.execute();
              virtual(note).join();
              Task.start(note).join();
              Task.start(() -> assertFalse(Thread.currentThread().isVirtual())).join();
            })
        .join();
    assertEquals(Probe.agentExpected() ? 3 : 1, Set.copyOf(ids).size(), ids.toString());
  }

  @Check
  static void anInterruptStillClosesAVirtualThreadsSocket() throws Exception {
    try (Link link = Link.open()) {
      InputStream in = link.near().getInputStream();
      virtual(() -> assertThrows(SocketException.class, in::read))
          .awaitState(WAITING)
          .interruptAndJoin();
      assertTrue(link.near().isClosed());
    }
  }

  @Check
  static void bothKindsShareLocksAndMonitors() throws Exception {
    ReentrantLock lock = new ReentrantLock(true);
    int[] underLock = {0};
    int[] underMonitor = {0};
    Executable body =
        () -> {
          for (int i = 0; i < 500; i++) {
            lock.lock();
            underLock[0]++;
            Thread.yield();
            lock.unlock();
            synchronized (underMonitor) {
              underMonitor[0]++;
            }
          }
        };
    Task.joinAll(List.of(virtual(body), Task.start(body), virtual(body), Task.start(body)));
    assertEquals(List.of(2000, 2000), List.of(underLock[0], underMonitor[0]));
  }

  @Check
  static void threadPerTaskExecutorsWaitForTheirThreads() {
    for (Thread.Builder kind : List.of(Thread.ofVirtual(), Thread.ofPlatform())) {
      AtomicInteger done = new AtomicInteger();
      try (ExecutorService executor = Executors.newThreadPerTaskExecutor(kind.factory())) {
        for (int i = 0; i < 500; i++) {
          executor.submit(
              () -> {
                Probe.assertGoroutine();
                Thread.sleep(5);
                return done.incrementAndGet();
              });
        }
      }
      assertEquals(500, done.get());
    }
  }

  private static Task virtual(Executable body) {
    return Task.start(
        Thread.ofVirtual().factory(),
        () -> {
          Probe.assertGoroutine();
          body.execute();
        });
  }
}
