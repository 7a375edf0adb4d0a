package gmp.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Follows every G through the observer's events, and fails the test unless it runs exactly once for
 * each time that it is readied, on a P that is its M's, while the world runs.
 */
final class Ledger implements Observer {
  enum Phase {
    NEW,
    READY,
    RUNNING,
    WAITING,
    DEAD
  }

  final AtomicInteger live = new AtomicInteger();
  final AtomicInteger runs = new AtomicInteger();
  final AtomicInteger inPlaceStops = new AtomicInteger();

  /** Times that a G without a P took an idle one and so ran on. */
  final AtomicInteger reattachments = new AtomicInteger();

  final AtomicInteger handoffs = new AtomicInteger();
  final AtomicInteger startsWithoutP = new AtomicInteger();
  final AtomicInteger worldStops = new AtomicInteger();

  private final AtomicIntegerArray stops = new AtomicIntegerArray(SwitchReason.values().length);
  private final TestPlatform platform;
  private volatile boolean worldStopped;

  Ledger(TestPlatform platform) {
    this.platform = platform;
  }

  int stops(SwitchReason why) {
    return stops.get(why.ordinal());
  }

  @Override
  public void created(G g, G creator) {
    live.incrementAndGet();
    move(g, Phase.NEW, Phase.READY);
  }

  @Override
  public void readied(G g) {
    move(g, Phase.WAITING, Phase.READY);
  }

  @Override
  public void started(M m, P p, G g) {
    require(p.m == m && p.status == P.RUNNING, "a G started on a P that is not its M's");
    require(!worldStopped, "a G started while the world was stopped");
    if (((TestFiber) g.fiber()).phase.get() == Phase.RUNNING) {
      require(m.runningG() == g, "a running G was started again");
      reattachments.incrementAndGet();
      platform.point();
    } else {
      runs.incrementAndGet();
      move(g, Phase.READY, Phase.RUNNING);
    }
  }

  @Override
  public void startedWithoutP(M m, G g) {
    startsWithoutP.incrementAndGet();
    require(m.peekG() == g && !m.hasLoan(), "a detached G is not on its M, or has a P");
    boolean running = ((TestFiber) g.fiber()).phase.get() == Phase.RUNNING;
    move(g, running ? Phase.RUNNING : Phase.READY, Phase.RUNNING);
  }

  @Override
  public void stopped(M m, G g, SwitchReason why, WaitReason wait, boolean inPlace) {
    stops.incrementAndGet(why.ordinal());
    if (inPlace) {
      inPlaceStops.incrementAndGet();
    }
    if (why == SwitchReason.EXIT) {
      live.decrementAndGet();
      move(g, Phase.RUNNING, Phase.DEAD);
    } else {
      move(g, Phase.RUNNING, wait != null ? Phase.WAITING : Phase.READY);
    }
  }

  @Override
  public void syscallEntered(M m, G g) {
    move(g, Phase.RUNNING, Phase.RUNNING);
  }

  @Override
  public void syscallExited(M m, G g) {
    move(g, Phase.RUNNING, Phase.RUNNING);
  }

  @Override
  public void handedOff(P p, M m, boolean inSyscall) {
    handoffs.incrementAndGet();
    platform.point();
  }

  @Override
  public void sliceExpired(P p, M m, long nanos) {
    platform.point();
  }

  @Override
  public void stole(P thief, P victim, int count) {
    require(thief != victim && count > 0, "an empty or reflexive steal");
    platform.point();
  }

  @Override
  public void worldStopped(long nanos) {
    require(!worldStopped, "two stops overlap");
    worldStopped = true;
    worldStops.incrementAndGet();
    platform.point();
  }

  @Override
  public void worldStarted(int procs) {
    require(worldStopped, "a restart without a stop");
    worldStopped = false;
    platform.point();
  }

  private void move(G g, Phase from, Phase to) {
    Phase found = ((TestFiber) g.fiber()).phase.compareAndExchange(from, to);
    if (found != from) {
      require(false, "G" + g.id() + ": " + from + " -> " + to + ", found " + found);
    }
    platform.point();
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      platform.fail(new AssertionError(otherwise));
    }
  }
}
