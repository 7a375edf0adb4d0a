package gmp.agent.diagnostics.inspect;

import gmp.agent.jdk.Internals;
import gmp.runtime.Fiber;
import gmp.runtime.G;
import gmp.runtime.M;
import gmp.runtime.Observer;
import gmp.runtime.P;
import gmp.runtime.Scheduler;
import gmp.runtime.SwitchReason;
import gmp.runtime.WaitReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets several observers share the scheduler, which has room for one. An object is a pair. */
public final class Observers implements Observer {
  private static final List<Observer> ALL = new ArrayList<>();

  static {
    // Scheduler code must not be the first to use it.
    Internals.initialize(List.of(Notes.class));
  }

  private final Observer first;
  private final Observer second;

  private Observers(Observer first, Observer second) {
    this.first = first;
    this.second = second;
  }

  /** Adds an observer, or removes it. */
  public static synchronized void set(Scheduler scheduler, Observer observer, boolean wanted) {
    ALL.remove(observer);
    if (wanted) {
      ALL.add(observer);
    }
    Observer joined = null;
    for (Observer next : ALL) {
      joined = joined == null ? next : new Observers(joined, next);
    }
    scheduler.observe(joined);
  }

  @Override
  public void starting(Fiber fiber) {
    first.starting(fiber);
    second.starting(fiber);
  }

  @Override
  public void created(G g, @Nullable G creator) {
    first.created(g, creator);
    second.created(g, creator);
  }

  @Override
  public void readied(G g) {
    first.readied(g);
    second.readied(g);
  }

  @Override
  public void started(M m, P p, G g) {
    first.started(m, p, g);
    second.started(m, p, g);
  }

  @Override
  public void startedWithoutP(M m, G g) {
    first.startedWithoutP(m, g);
    second.startedWithoutP(m, g);
  }

  @Override
  public void stopped(M m, G g, SwitchReason why, @Nullable WaitReason wait, boolean inPlace) {
    first.stopped(m, g, why, wait, inPlace);
    second.stopped(m, g, why, wait, inPlace);
  }

  @Override
  public void syscallEntered(M m, G g) {
    first.syscallEntered(m, g);
    second.syscallEntered(m, g);
  }

  @Override
  public void syscallExited(M m, G g) {
    first.syscallExited(m, g);
    second.syscallExited(m, g);
  }

  @Override
  public void handedOff(P p, M m, boolean inSyscall) {
    first.handedOff(p, m, inSyscall);
    second.handedOff(p, m, inSyscall);
  }

  @Override
  public void sliceExpired(P p, M m, long nanos) {
    first.sliceExpired(p, m, nanos);
    second.sliceExpired(p, m, nanos);
  }

  @Override
  public void preempting(M m, G g) {
    first.preempting(m, g);
    second.preempting(m, g);
  }

  @Override
  public void stole(P thief, P victim, int count) {
    first.stole(thief, victim, count);
    second.stole(thief, victim, count);
  }

  @Override
  public void worldStopped(long nanos) {
    first.worldStopped(nanos);
    second.worldStopped(nanos);
  }

  @Override
  public void worldStarted(int procs) {
    first.worldStarted(procs);
    second.worldStarted(procs);
  }
}
