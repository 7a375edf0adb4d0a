import gmp.Chan;
import gmp.Gmp;
import gmp.Mutex;
import gmp.Select;
import gmp.WaitGroup;
import java.nio.file.Path;
import java.time.Duration;

/** Uses every entry point of the released API, whose jar is the argument. */
public final class ReleasedApiUser {
  /** Far more than the released API lets pass before it asks the agent whether to spin. */
  private static final int MESSAGES = 20_000;

  private static final Duration BRIEF = Duration.ofMillis(1);

  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    Path source = Path.of(Gmp.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    require(source.equals(Path.of(args[0])), "the API came from " + source);
    requireG();
    busyChannel();
    busySelect();
    limitedWaits();
    locks();
    controls();
  }

  private static void busyChannel() {
    int expected = 0;
    for (int value : counting()) {
      require(value == expected++, "order in a busy channel");
    }
    require(expected == MESSAGES, "count in a busy channel");
  }

  private static void busySelect() {
    int[] next = new int[2];
    Select select = new Select();
    for (int side : new int[] {0, 1}) {
      Chan<Integer> channel = new Chan<>();
      Gmp.go(() -> count(channel));
      select.receive(channel, value -> require(value == next[side]++, "order in a busy select"));
    }
    while (next[0] + next[1] < 2 * MESSAGES) {
      select.run();
    }
  }

  private static Chan<Integer> counting() {
    Chan<Integer> channel = new Chan<>();
    Gmp.go(
        () -> {
          count(channel);
          channel.close();
        });
    return channel;
  }

  private static void count(Chan<Integer> channel) {
    requireG();
    for (int i = 0; i < MESSAGES; i++) {
      channel.send(i);
    }
  }

  private static void limitedWaits() {
    Chan<Integer> channel = new Chan<>(1);
    require(channel.trySend(1) && !channel.trySend(2, BRIEF), "trySend");
    require(channel.size() == 1 && channel.capacity() == 1, "size and capacity");
    require(new Select().send(channel, 2, () -> {}).orElse(() -> {}).run() == 1, "orElse");
    require(new Select().timeout(BRIEF, () -> {}).run() == 0, "timeout");
    require(channel.tryReceive() == 1 && channel.tryReceive(BRIEF) == null, "tryReceive");
    channel.close();
    require(channel.isClosed() && channel.isDrained() && channel.receive() == null, "close");
  }

  private static void locks() {
    Mutex mutex = new Mutex();
    WaitGroup group = new WaitGroup();
    int[] total = new int[1];
    group.add(1);
    for (int i = 0; i < 4; i++) {
      group.go(
          () -> {
            requireG();
            for (int turn = 0; turn < 500; turn++) {
              mutex.lock();
              int before = total[0];
              Gmp.gosched();
              total[0] = before + 1;
              mutex.unlock();
            }
            Gmp.goexit();
            require(false, "goexit returned");
          });
    }
    require(!group.await(BRIEF), "a wait group that is not done");
    group.done();
    group.await();
    require(mutex.tryLock() && total[0] == 2_000, "mutual exclusion");
  }

  private static void controls() throws Exception {
    require(Gmp.procs(2) == 4 && Gmp.procs() == 2, "procs");
    require(Gmp.numCpu() > 0 && Gmp.numGoroutine() > 0, "counts");
    Gmp.lockOsThread();
    require(Gmp.syscall(() -> 7) == 7, "syscall");
    Gmp.unlockOsThread();
    boolean[] ran = new boolean[1];
    Gmp.stopTheWorld(() -> ran[0] = true);
    require(ran[0], "stopTheWorld");
    require(Gmp.dump().contains("goroutine 1 "), "dump");
    require(Gmp.stats().get("goroutinesCreated") >= 7, "stats");
  }

  private static void requireG() {
    try {
      Object id = Class.forName("java.lang.GmpBridge").getMethod("goroutineId").invoke(null);
      require((Long) id != 0, Thread.currentThread() + " is no G");
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError(what);
    }
  }
}
