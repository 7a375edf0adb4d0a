package gmp.it.programs;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.RUNNABLE;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Task;
import java.io.File;
import java.io.FileInputStream;
import java.io.RandomAccessFile;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** What {@code ThreadMXBean} and {@code getAllStackTraces} show. */
public final class MonitoringChecks {
  private static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();

  private MonitoringChecks() {}

  @Check
  static void allStackTracesHoldsEachLiveThreadOnce() throws Exception {
    Task task = parked();
    Map<Thread, StackTraceElement[]> all = Thread.getAllStackTraces();
    assertShows("waitToBeInterrupted", all.get(task.thread()));
    assertShows("allStackTracesHoldsEachLiveThreadOnce", all.get(Thread.currentThread()));
    assertEquals(1, all.keySet().stream().filter(t -> t.getName().equals("main")).count());
    task.interruptAndJoin();
    assertFalse(Thread.getAllStackTraces().containsKey(task.thread()));
  }

  @Check
  static void idsAndDumpsListLiveThreadsOnce() throws Exception {
    Task task = parked();
    long id = task.thread().getId();
    assertEquals(1, LongStream.of(BEAN.getAllThreadIds()).filter(each -> each == id).count());
    List<ThreadInfo> dump = List.of(BEAN.dumpAllThreads(true, true));
    assertEquals(1, dump.stream().filter(info -> info.getThreadId() == id).count());
    assertEquals(1, dump.stream().filter(info -> info.getThreadName().equals("main")).count());
    task.interruptAndJoin();
    assertFalse(LongStream.of(BEAN.getAllThreadIds()).anyMatch(each -> each == id));
    assertNull(BEAN.getThreadInfo(id));
    assertEquals(-1, BEAN.getThreadCpuTime(id));
  }

  @Check
  static void countsIncludeEveryThread() throws Exception {
    int live = BEAN.getThreadCount();
    int daemons = BEAN.getDaemonThreadCount();
    long started = BEAN.getTotalStartedThreadCount();
    List<Task> tasks = Task.startMany(100, index -> waitToBeInterrupted());
    assertEquals(live - daemons + 100, BEAN.getThreadCount() - BEAN.getDaemonThreadCount());
    assertTrue(BEAN.getTotalStartedThreadCount() >= started + 100);
    for (Task task : tasks) {
      task.interruptAndJoin();
    }
    Task.until(() -> BEAN.getThreadCount() < live + 50);
    assertTrue(BEAN.getPeakThreadCount() >= live + 100);
    BEAN.resetPeakThreadCount();
    assertTrue(BEAN.getPeakThreadCount() < live + 50);

    for (Task task : Task.startMany(80, index -> waitToBeInterrupted())) {
      task.interruptAndJoin();
    }
    int peak = BEAN.getPeakThreadCount();
    assertTrue(peak >= live + 80 && peak < live + 130, () -> live + " before; peak " + peak);
  }

  @Check
  static void threadsThatGmpStartsNeverShowInTheTotal() throws Exception {
    File fifo = Fifo.create().toFile();
    CountDownLatch begin = new CountDownLatch(1);
    CountDownLatch stuck = new CountDownLatch(60);
    List<Task> tasks =
        Task.startMany(
            60,
            index -> {
              begin.await();
              // Each blocks an OS thread, so that another is started.
              stuck.countDown();
              new FileInputStream(fifo).close();
            });
    long total = BEAN.getTotalStartedThreadCount();
    begin.countDown();
    long most = total;
    while (stuck.getCount() > 0) {
      most = Math.max(most, BEAN.getTotalStartedThreadCount());
    }
    try (RandomAccessFile unused = new RandomAccessFile(fifo, "rw")) {
      Task.joinAll(tasks);
    }
    assertEquals(total, most);
  }

  @Check
  static void thePeakStaysAsThreadsEnd() throws Exception {
    for (int round = 0; round < 10; round++) {
      CountDownLatch leave = new CountDownLatch(1);
      BEAN.resetPeakThreadCount();
      List<Task> tasks = Task.startMany(100, index -> leave.await());
      int peak = BEAN.getPeakThreadCount();
      leave.countDown();
      while (tasks.stream().anyMatch(task -> task.thread().isAlive())) {
        assertEquals(peak, BEAN.getPeakThreadCount());
      }
    }
  }

  @Check
  static void infoGivesAttributesStateAndStack() throws Exception {
    Task task = parked();
    task.thread().setName("renamed");
    task.thread().setPriority(2);
    ThreadInfo info = infoOf(task.thread());
    assertEquals(
        List.of("renamed", WAITING, 2, false),
        List.of(info.getThreadName(), info.getThreadState(), info.getPriority(), info.isDaemon()));
    assertShows("waitToBeInterrupted", info.getStackTrace());
    assertEquals(0, BEAN.getThreadInfo(task.thread().getId()).getStackTrace().length);
    assertEquals(2, BEAN.getThreadInfo(task.thread().getId(), 2).getStackTrace().length);
    task.interruptAndJoin();
  }

  @Check
  static void infoOfTheCallerAndOfABusyThread() throws Exception {
    assertEquals(RUNNABLE, infoOf(Thread.currentThread()).getThreadState());
    assertShows("infoOf", infoOf(Thread.currentThread()).getStackTrace());
    Task busy = Task.start(MonitoringChecks::spinUntilInterrupted);
    busy.awaitInside("spinUntilInterrupted");
    for (int i = 0; i < 10; i++) {
      ThreadInfo info = infoOf(busy.thread());
      assertEquals(RUNNABLE, info.getThreadState());
      assertShows("spinUntilInterrupted", info.getStackTrace());
    }
    busy.interruptAndJoin();
  }

  @Check(since = 25)
  static void aBlockedThreadNamesTheMonitorAndItsOwner() throws Exception {
    Object monitor = new Object();
    Task owner = Task.start(() -> holding(monitor, MonitoringChecks::waitToBeInterrupted));
    owner.awaitState(WAITING);
    Task blocked = Task.start(() -> holding(monitor, () -> {})).awaitState(BLOCKED);
    ThreadInfo info = infoOf(blocked.thread());
    assertEquals(monitor.toString(), info.getLockName());
    assertOwnedBy(owner.thread(), info);
    MonitorInfo[] held = infoOf(owner.thread()).getLockedMonitors();
    assertEquals(List.of(monitor).toString(), Arrays.toString(held));
    assertEquals("holding", held[0].getLockedStackFrame().getMethodName());
    owner.interruptAndJoin();
    blocked.join();
  }

  /** Every owner but the first held nothing when an earlier request looked at it. */
  @Check(except = 24)
  static void eachRequestNamesThePresentOwner() throws Exception {
    for (Executable stays :
        List.<Executable>of(
            MonitoringChecks::waitToBeInterrupted, MonitoringChecks::spinUntilInterrupted)) {
      Object monitor = new Object();
      Semaphore next = new Semaphore(0);
      BlockingQueue<Thread> owners = new LinkedBlockingQueue<>();
      List<Task> crowd =
          Task.startMany(
              8,
              index -> {
                next.acquire();
                synchronized (monitor) {
                  owners.add(Thread.currentThread());
                  stays.execute();
                }
              });
      for (int turn = 0; turn < crowd.size(); turn++) {
        next.release();
        Thread owner = owners.take();
        Task blocked = Task.start(() -> holding(monitor, () -> {})).awaitState(BLOCKED);
        assertOwnedBy(owner, briefInfoOf(blocked));
        assertOwnedBy(owner, briefInfoOf(blocked));
        owner.interrupt();
        blocked.join();
      }
      Task.joinAll(crowd);
    }
  }

  /** A stack as large as this one keeps a thread from being converted. */
  @Check(except = 24)
  static void anOsThreadAndAGNameEachOtherAsOwners() throws Exception {
    Object monitor = new Object();
    ThreadFactory unconverted = body -> new Thread(null, body, "unconverted", 64 << 20);
    Task blocked;
    synchronized (monitor) {
      blocked = Task.start(unconverted, () -> holding(monitor, () -> {})).awaitState(BLOCKED);
      assertOwnedBy(Thread.currentThread(), briefInfoOf(blocked));
    }
    blocked.join();

    Task owner =
        Task.start(unconverted, () -> holding(monitor, MonitoringChecks::waitToBeInterrupted));
    owner.awaitState(WAITING);
    blocked = Task.start(() -> holding(monitor, () -> {})).awaitState(BLOCKED);
    assertOwnedBy(owner.thread(), briefInfoOf(blocked));
    owner.interruptAndJoin();
    blocked.join();
  }

  @Check
  static void aWaitingThreadNamesItsMonitor() throws Exception {
    Object monitor = new Object();
    Executable waits = () -> assertThrows(InterruptedException.class, monitor::wait);
    Task waiter = Task.start(() -> holding(monitor, waits)).awaitState(WAITING);
    ThreadInfo info = infoOf(waiter.thread());
    assertEquals(monitor.toString(), info.getLockName());
    assertEquals(-1, info.getLockOwnerId());
    waiter.interruptAndJoin();
  }

  @Check(except = 24)
  static void aWaitingThreadNamesWhoeverHasItsMonitor() throws Exception {
    Object monitor = new Object();
    Executable waits = () -> assertThrows(InterruptedException.class, monitor::wait);
    Task waiter = Task.start(() -> holding(monitor, waits)).awaitState(WAITING);
    synchronized (monitor) {
      assertOwnedBy(Thread.currentThread(), briefInfoOf(waiter));

      List<Task> crowd = Task.startMany(100, index -> waitToBeInterrupted());
      long id = waiter.thread().getId();
      assertOwnedBy(
          Thread.currentThread(),
          Arrays.stream(BEAN.dumpAllThreads(true, false))
              .filter(info -> info.getThreadId() == id)
              .findAny()
              .orElseThrow());
      for (Task task : crowd) {
        task.interruptAndJoin();
      }
    }
    waiter.interruptAndJoin();
  }

  @Check
  static void aParkedThreadNamesTheLockAndItsOwner() throws Throwable {
    ReentrantLock lock = new ReentrantLock();
    holding(
        lock,
        () -> {
          Task waiter = Task.start(() -> holding(lock, () -> {})).awaitState(WAITING);
          ThreadInfo info = infoOf(waiter.thread());
          assertOwnedBy(Thread.currentThread(), info);
          LockInfo[] held = infoOf(Thread.currentThread()).getLockedSynchronizers();
          assertEquals("[" + info.getLockName() + "]", Arrays.toString(held));
        });
  }

  @Check
  static void waitsAndBlocksAreCounted() throws Exception {
    Object monitor = new Object();
    Task task;
    synchronized (monitor) {
      task =
          Task.start(
              () -> {
                for (int i = 0; i < 5; i++) {
                  Thread.sleep(1);
                }
                holding(monitor, MonitoringChecks::waitToBeInterrupted);
              });
      task.awaitState(BLOCKED);
    }
    ThreadInfo info = infoOf(task.awaitState(WAITING).thread());
    task.interruptAndJoin();
    assertTrue(info.getWaitedCount() >= 6, "waited " + info.getWaitedCount());
    assertTrue(info.getBlockedCount() >= 1, "blocked " + info.getBlockedCount());
  }

  @Check
  static void locksThatNobodyWaitsForAreListed() throws Throwable {
    Executable twoLocks =
        () ->
            holding(
                new ReentrantLock(),
                () -> holding(new ReentrantLock(), MonitoringChecks::waitToBeInterrupted));
    Task two = Task.start(twoLocks).awaitState(WAITING);
    Task none = parked();
    long[] ids = {two.thread().getId(), none.thread().getId(), Thread.currentThread().getId()};
    holding(
        new ReentrantLock(),
        () ->
            assertEquals(
                List.of(2, 0, 1),
                Arrays.stream(BEAN.getThreadInfo(ids, false, true))
                    .map(info -> info.getLockedSynchronizers().length)
                    .toList()));
    assertEquals(0, infoOf(Thread.currentThread()).getLockedSynchronizers().length);
    long[] everyId = LongStream.rangeClosed(1, none.thread().getId()).toArray();
    assertEquals(
        2,
        BEAN.getThreadInfo(everyId, false, true)[(int) ids[0] - 1].getLockedSynchronizers().length);
    two.interruptAndJoin();
    none.interruptAndJoin();
  }

  @Check
  static void threadsEndWhileTheirLocksAreListed() throws Exception {
    AtomicInteger dumps = new AtomicInteger();
    Task dumper =
        Task.start(
            () -> {
              while (dumps.incrementAndGet() < 10) {
                BEAN.dumpAllThreads(false, true);
              }
            });
    while (dumper.thread().isAlive()) {
      for (Task task : Task.startMany(20, index -> waitToBeInterrupted())) {
        task.interruptAndJoin();
        assertFalse(task.thread().isAlive());
      }
    }
    dumper.join();
  }

  @Check(seconds = 60)
  static void threadsAreInspectedAsTheySwitchAtMonitorsAndEnd() throws Exception {
    Object monitor = new Object();
    AtomicBoolean over = new AtomicBoolean();
    List<Task> busy =
        Task.startMany(
            4,
            index -> {
              while (!over.get()) {
                Task.start(() -> holding(monitor, Thread::yield)).join();
                holding(monitor, Thread::yield);
              }
            });
    long[] ids = busy.stream().mapToLong(task -> task.thread().getId()).toArray();
    for (int i = 0; i < 1000; i++) {
      for (ThreadInfo info : BEAN.getThreadInfo(ids, true, false)) {
        List<String> held =
            Arrays.stream(info.getLockedMonitors()).map(LockInfo::getClassName).toList();
        assertTrue(Collections.frequency(held, Object.class.getName()) <= 1, info::toString);
        assertTrue(
            held.stream().noneMatch(type -> type.startsWith("gmp.runtime.")), info::toString);
      }
    }
    over.set(true);
    Task.joinAll(busy);
  }

  @Check(seconds = 60)
  static void everyIdIsAskedForWithoutAStackAsThreadsSwitch() throws Exception {
    AtomicBoolean over = new AtomicBoolean();
    List<Task> busy =
        Task.startMany(
            3,
            index -> {
              while (!over.get()) {
                Thread.yield();
              }
            });
    long newest = busy.get(2).thread().getId();
    // The JVM's first ids, where gmp's own threads are, many times over.
    long[] ids = LongStream.range(0, 4096).map(i -> 1 + i % 64).toArray();
    for (int i = 0; i < 100; i++) {
      for (ThreadInfo info : BEAN.getThreadInfo(ids)) {
        assertFalse(info != null && info.getThreadName().startsWith("gmp-"));
      }
    }
    for (int i = 0; i < 1000; i++) {
      ThreadInfo info = BEAN.getThreadInfo(newest);
      assertEquals(newest, info.getThreadId());
      assertTrue(info.getBlockedCount() >= 0);
    }
    over.set(true);
    Task.joinAll(busy);
  }

  @Check
  @SuppressWarnings("WaitNotInLoop") // Only the time-out is wanted.
  static void waitsAreTimedOnlyOnRequest() throws Exception {
    Object monitor = new Object();
    Task early = parked();
    assertEquals(-1, briefInfoOf(early).getWaitedTime());
    BEAN.setThreadContentionMonitoringEnabled(true);
    try {
      Task task;
      synchronized (monitor) {
        task =
            Task.start(
                () -> {
                  Thread.sleep(60);
                  holding(monitor, () -> monitor.wait(60));
                  waitToBeInterrupted();
                });
        task.awaitState(BLOCKED);
        assertTrue(briefInfoOf(task).getWaitedTime() >= 50);
        Task.until(() -> briefInfoOf(task).getBlockedTime() >= 50);
      }
      task.awaitInside("waitToBeInterrupted").awaitState(WAITING);
      ThreadInfo info = briefInfoOf(task);
      assertTrue(info.getWaitedTime() >= 100, "waited " + info.getWaitedTime());
      Task.until(() -> briefInfoOf(task).getWaitedTime() >= info.getWaitedTime() + 20);
      assertTrue(briefInfoOf(task).getBlockedTime() >= 50);
      assertEquals(0, briefInfoOf(early).getBlockedTime());

      BEAN.setThreadContentionMonitoringEnabled(false);
      assertEquals(-1, briefInfoOf(task).getBlockedTime());
      BEAN.setThreadContentionMonitoringEnabled(true);
      assertEquals(0, briefInfoOf(task).getBlockedTime());
      task.interruptAndJoin();
    } finally {
      BEAN.setThreadContentionMonitoringEnabled(false);
    }
    early.interruptAndJoin();
  }

  @Check
  static void everyBlockIsCounted() throws Exception {
    Object[] monitors = {new Object(), new Object(), new Object()};
    Semaphore held = new Semaphore(0);
    AtomicInteger entered = new AtomicInteger();
    Task task =
        Task.start(
            () -> {
              held.acquire();
              for (Object monitor : monitors) {
                holding(monitor, entered::incrementAndGet);
              }
              waitToBeInterrupted();
            });
    long before = briefInfoOf(task.awaitState(WAITING)).getBlockedCount();
    Callable<Boolean> blocked = () -> task.thread().getState() == BLOCKED;
    synchronized (monitors[2]) {
      synchronized (monitors[1]) {
        synchronized (monitors[0]) {
          held.release();
          Task.until(blocked);
        }
        Task.until(() -> entered.get() == 1 && blocked.call());
      }
      Task.until(() -> entered.get() == 2 && blocked.call());
    }
    long blocks = briefInfoOf(task.awaitState(WAITING)).getBlockedCount() - before;
    task.interruptAndJoin();
    assertTrue(blocks >= 3, "blocked " + blocks);
  }

  @Check
  static void aNotifiedThreadCountsAsBlocked() throws Exception {
    Object monitor = new Object();
    Task task =
        Task.start(
            () -> {
              holding(monitor, monitor::wait);
              waitToBeInterrupted();
            });
    long before = briefInfoOf(task.awaitState(WAITING)).getBlockedCount();
    synchronized (monitor) {
      monitor.notifyAll();
    }
    task.awaitInside("waitToBeInterrupted");
    assertTrue(briefInfoOf(task).getBlockedCount() > before);
    task.interruptAndJoin();
  }

  @Check
  static void notificationsAreCountedBeforeAnyoneAsks() throws Exception {
    Object monitor = new Object();
    AtomicInteger turn = new AtomicInteger();
    Executable waits =
        () -> {
          while (turn.incrementAndGet() <= 20) {
            monitor.wait(turn.get() % 2 * 600_000L);
          }
        };
    Task task =
        Task.start(
            () -> {
              holding(monitor, waits);
              waitToBeInterrupted();
            });
    for (int i = 1; i <= 20; i++) {
      int expected = i;
      Task.until(() -> turn.get() >= expected);
      synchronized (monitor) {
        monitor.notifyAll();
      }
    }
    long blocks = briefInfoOf(task.awaitInside("waitToBeInterrupted")).getBlockedCount();
    task.interruptAndJoin();
    assertTrue(blocks >= 15, "blocked " + blocks); // A wait may end without cause.
  }

  @Check
  static void noThreadServesVirtualThreadsBeforeThereAreAny() {
    List<String> names = new ArrayList<>();
    Thread.getAllStackTraces().keySet().forEach(thread -> names.add(thread.getName()));
    for (ThreadInfo info : BEAN.dumpAllThreads(false, false)) {
      names.add(info.getThreadName());
    }
    assertFalse(names.contains("VirtualThread-unblocker"), names.toString());
  }

  @Check
  static void aThreadIsFoundByIdFromItsFirstLineToItsLast() throws Exception {
    assertNotNull(BEAN.getThreadInfo(Thread.currentThread().getId()));
    List<Task> tasks =
        Task.startMany(
            200, index -> assertTrue(BEAN.getThreadCpuTime(Thread.currentThread().getId()) >= 0));
    Task.joinAll(tasks);
    for (Task task : tasks) {
      Task.until(() -> BEAN.getThreadCpuTime(task.thread().getId()) == -1);
    }
  }

  /** Deadlocked threads stay for good, so this name must sort before the next check's. */
  @Check
  static void deadlocksOnLocksAreFound() throws Exception {
    assertNull(BEAN.findDeadlockedThreads());
    awaitDeadlocked(deadlock(new ReentrantLock(), new ReentrantLock()));
  }

  /** JDK 24 does not say which monitors a G holds. */
  @Check(except = 24)
  static void deadlocksOnMonitorsAreFound() throws Exception {
    Set<Long> expected = new HashSet<>(setOf(BEAN.findDeadlockedThreads()));
    expected.addAll(deadlock(new ReentrantLock(), new Object()));
    awaitDeadlocked(expected);
    assertNull(BEAN.findMonitorDeadlockedThreads());

    Set<Long> onMonitors = deadlock(new Object(), new Object());
    expected.addAll(onMonitors);
    awaitDeadlocked(expected);
    assertEquals(onMonitors, setOf(BEAN.findMonitorDeadlockedThreads()));
  }

  private static Set<Long> deadlock(Object first, Object second) {
    Phaser bothHoldOne = new Phaser(2);
    List<Object> locks = List.of(first, second);
    ThrowingConsumer<Integer> body =
        side ->
            holding(
                locks.get(side),
                () -> {
                  bothHoldOne.arriveAndAwaitAdvance();
                  holding(locks.get(1 - side), () -> {});
                });
    return Task.startMany(2, body).stream()
        .map(t -> t.thread().getId())
        .collect(Collectors.toSet());
  }

  private static void awaitDeadlocked(Set<Long> ids) throws Exception {
    Task.until(() -> setOf(BEAN.findDeadlockedThreads()).equals(ids));
  }

  private static Set<Long> setOf(long[] ids) {
    return ids == null ? Set.of() : LongStream.of(ids).boxed().collect(Collectors.toSet());
  }

  private static void holding(Object lockOrMonitor, Executable body) throws Throwable {
    if (lockOrMonitor instanceof Lock lock) {
      lock.lock();
      try {
        body.execute();
      } finally {
        lock.unlock();
      }
    } else {
      synchronized (lockOrMonitor) {
        body.execute();
      }
    }
  }

  private static Task parked() throws Exception {
    return Task.start(MonitoringChecks::waitToBeInterrupted).awaitState(WAITING);
  }

  private static void waitToBeInterrupted() {
    assertThrows(InterruptedException.class, new Semaphore(0)::acquire);
  }

  private static void spinUntilInterrupted() {
    while (!Thread.interrupted()) {
      Thread.onSpinWait();
    }
  }

  private static ThreadInfo infoOf(Thread thread) {
    ThreadInfo info = BEAN.getThreadInfo(new long[] {thread.getId()}, true, true)[0];
    assertNotNull(info, "no ThreadInfo");
    return info;
  }

  private static ThreadInfo briefInfoOf(Task task) {
    return BEAN.getThreadInfo(task.thread().getId());
  }

  private static void assertOwnedBy(Thread owner, ThreadInfo waiter) {
    assertEquals(owner.getId(), waiter.getLockOwnerId());
    assertEquals(owner.getName(), waiter.getLockOwnerName());
  }

  private static void assertShows(String method, StackTraceElement[] stack) {
    assertTrue(Arrays.toString(stack).contains("." + method + "("), Arrays.toString(stack));
  }
}
