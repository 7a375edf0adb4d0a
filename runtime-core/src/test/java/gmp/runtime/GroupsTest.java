package gmp.runtime;

import static gmp.runtime.Rig.MS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Weights, limits and idleness on a simulated machine, whose clock makes the figures repeatable.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SAME_THREAD)
class GroupsTest {
  private final SimulatedPlatform platform = new SimulatedPlatform(1);
  private final Map<Fiber, Group> members = new HashMap<>();
  private Rig rig;
  private Groups groups;
  private long step = MS / 5;

  /** The holder of every lock. */
  private TestFiber holder;

  @AfterEach
  void close() {
    rig.close();
  }

  private void start(int procs) {
    platform.hasCpuClocks = true;
    platform.parksStopCpuClocks = true;
    platform.cpus = procs;
    rig = new Rig(platform, new Config(procs, 10 * MS, true, 10_000));
    groups = rig.scheduler.groups();
    groups.follow(members::get);
  }

  private Group weighted(String name, int weight) {
    Group group = groups.named(name);
    groups.weigh(group, weight);
    return group;
  }

  private Group limited(double cpus) {
    Group group = groups.named("limited");
    groups.limit(group, cpus);
    return group;
  }

  private Group idle() {
    Group group = groups.named("idle");
    groups.idle(group, true);
    return group;
  }

  private TestFiber go(Group group, Consumer<TestFiber> body) {
    TestFiber fiber = rig.fiber(body);
    members.put(fiber, group);
    rig.scheduler.spawn(fiber);
    return fiber;
  }

  /** Starts Gs that repeat a step of work and {@code between}, and returns the work's total. */
  private AtomicLong busy(Group group, int count, Consumer<TestFiber> between) {
    AtomicLong work = new AtomicLong();
    for (int i = 0; i < count; i++) {
      go(
          group,
          g -> {
            while (true) {
              platform.pause(step);
              work.addAndGet(step);
              between.accept(g);
            }
          });
    }
    return work;
  }

  private AtomicLong busy(Group group, int count) {
    return busy(group, count, TestFiber::check);
  }

  /** The CPUs that each total stands for, over the next while. */
  private double[] cpus(long millis, AtomicLong... totals) {
    platform.pause(50 * MS);
    List.of(totals).forEach(total -> total.set(0));
    platform.pause(millis * MS);
    return List.of(totals).stream().mapToDouble(t -> t.doubleValue() / millis / MS).toArray();
  }

  @ParameterizedTest(name = "{0} Ps, {1} Gs against {2}, pinned={3}")
  @CsvSource({
    "1,1,20,false",
    "2,2,300,false",
    "2,2,30,true",
    "16,16,100,false",
    "256,256,400,false"
  })
  void sharesFollowWeightsAndNotTheNumberOfGs(int procs, int few, int many, boolean pinned) {
    start(procs);
    rig.pinned = pinned;
    step = procs > 2 ? MS : step;
    AtomicLong light = busy(weighted("light", 100), many);
    AtomicLong heavy = busy(weighted("heavy", 300), few);
    double[] used = cpus(procs > 16 ? 300 : 600, heavy, light);
    assertEquals(0.75, used[0] / (used[0] + used[1]), 0.03);
    assertEquals(procs, used[0] + used[1], 0.1 * procs);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100, 900})
  void theDefaultGroupCompetesLikeAnyOther(int weight) {
    start(2);
    double[] used = cpus(800, busy(weighted("other", weight), 3), busy(null, 20));
    assertEquals(weight / (weight + 100.0), used[0] / (used[0] + used[1]), 0.03);
  }

  @Test
  void gsThatKeepSleepingGetNoMoreThanTheirShare() {
    start(1);
    AtomicLong sleepers = busy(null, 8, g -> g.sleep(MS / 10));
    double[] used = cpus(600, busy(weighted("heavy", 300), 2), sleepers);
    assertEquals(0.75, used[0] / (used[0] + used[1]), 0.04);
  }

  @Test
  void whatOneGroupCannotUseGoesToTheOthersByWeight() {
    start(4);
    AtomicLong lone = busy(weighted("lone", 10_000), 1);
    double[] used = cpus(600, lone, busy(weighted("a", 200), 8), busy(weighted("b", 100), 8));
    assertEquals(1, used[0], 0.1);
    assertEquals(2, used[1], 0.15);
    assertEquals(1, used[2], 0.15);
  }

  @Test
  void aGroupSavesNothingUpWhileItIsAway() {
    start(1);
    Group late = groups.named("late");
    AtomicLong early = busy(groups.named("early"), 2);
    platform.pause(500 * MS);
    assertEquals(0.5, cpus(200, busy(late, 2), early)[0], 0.1);
  }

  @ParameterizedTest
  @CsvSource({"2,0.5,false", "2,0.5,true", "1,0.05,false", "16,2.5,false"})
  void aLimitHoldsWhileOtherPsIdle(int procs, double limit, boolean pinned) {
    start(procs);
    rig.pinned = pinned;
    Group group = limited(limit);
    assertEquals(limit, cpus(1000, busy(group, 2 * procs))[0], limit / 10);
    assertEquals(1050 * limit, (double) group.cpuNanos() / MS, 100 * limit);
    assertTrue(group.throttledNanos() > 500 * MS && group.waitNanos() > 0);
  }

  @Test
  void theDefaultGroupCanHaveALimit() {
    start(2);
    groups.limit(groups.named(Groups.DEFAULT), 0.5);
    assertEquals(0.5, cpus(600, busy(null, 4))[0], 0.05);
  }

  @Test
  void timeWithoutAPIsRepaid() {
    start(2);
    step = 50 * MS;
    busy(null, 1, g -> g.sleep(MS));
    assertEquals(0.5, cpus(8000, busy(limited(0.5), 4))[0], 0.05);
  }

  @Test
  void aGThatWasDetachedIsCalledBackWhenItJoinsAGroup() {
    start(2);
    AtomicLong work = new AtomicLong();
    TestFiber loop =
        rig.go(
            g -> {
              g.dedicateOsThread();
              g.sleep(MS);
              g.busyUntil(() -> work.addAndGet(50_000) < 0);
            });
    assertEquals(1, cpus(50, work)[0], 0.05);
    members.put(loop, limited(0.25));
    groups.reconsider(loop);
    assertEquals(0.25, cpus(400, work)[0], 0.03);
  }

  @Test
  void detachedGsAreCalledBackForAGroupThatIsBehind() {
    start(2);
    AtomicLong heavy = busy(weighted("heavy", 300), 2);
    AtomicLong loops = new AtomicLong();
    for (int i = 0; i < 8; i++) {
      rig.go(
          g -> {
            g.dedicateOsThread();
            g.sleep(MS);
            g.busyUntil(() -> loops.addAndGet(50_000) < 0);
          });
    }
    double[] used = cpus(600, heavy, loops);
    assertEquals(0.75, used[0] / (used[0] + used[1]), 0.05);
  }

  @Test
  void anIdleGroupGetsWhatIsLeftAndDoesNotStarve() {
    start(2);
    AtomicLong background = busy(idle(), 4);
    assertEquals(1, cpus(300, background, busy(null, 1))[0], 0.1);
    double crumbs = cpus(800, background, busy(null, 3))[0];
    assertTrue(crumbs > 0 && crumbs < 0.04, "the idle group used " + crumbs);
  }

  @Test
  void aSleeperIsNotKeptWaitingByAnIdleGroup() {
    start(2);
    step = MS / 20;
    busy(idle(), 16);
    AtomicLong worst = new AtomicLong();
    platform.pause(20 * MS);
    rig.join(
        rig.go(
            g -> {
              for (int i = 0; i < 100; i++) {
                long due = rig.scheduler.now() + MS;
                g.sleep(MS);
                worst.accumulateAndGet(rig.scheduler.now() - due, Math::max);
              }
            }));
    assertTrue(worst.get() < MS, "a sleep overran by " + worst);
  }

  @ParameterizedTest(name = "{0}, with a lock: {1}")
  @CsvSource({"idle,true", "idle,false", "limited,true", "limited,false"})
  void aHolderRunsUntilItLetsGo(String kind, boolean lock) {
    start(1);
    Group slow = kind.equals("idle") ? idle() : limited(0.01);
    groups.inversions().findWith(new OneHolder());
    busy(null, 2);
    AtomicLong others = busy(slow, 4);
    TestFiber[] waiter = new TestFiber[1];
    holder =
        go(
            slow,
            g -> {
              int[] steps = {0};
              g.busyUntil(() -> ++steps[0] == 1000);
              holder = null;
              rig.scheduler.waits().unblock(waiter[0]);
              rig.scheduler.courtesies().unpark(waiter[0]);
              g.busyUntil(() -> others.addAndGet(50_000) < 0);
            });
    long began = rig.scheduler.now();
    waiter[0] =
        rig.go(
            g -> {
              if (lock) {
                groups.inversions().parksFor(g, new Object());
                g.awaitPermit();
              } else {
                g.blockOnMonitor(() -> {});
              }
            });
    rig.join(waiter[0]);
    long waited = rig.scheduler.now() - began;
    assertTrue(waited < 150 * MS, "50 ms of work took " + waited);
    assertTrue(cpus(200, others)[0] < 0.02, "the holder kept its favour");
  }

  @Test
  void aGroupIsInheritedUnlessARuleSaysOtherwise() {
    start(1);
    assertFalse(groups.areOn());
    Group parent = groups.named("Parent");
    Group other = groups.named("other");
    assertSame(parent, groups.named("pARENT"));
    rig.join(
        go(
            parent,
            g -> {
              assertSame(parent, groups.of(rig.go(child -> {})));
              assertSame(other, groups.of(go(other, child -> {})));
              Group outer = groups.enter(g.m(), other);
              assertSame(other, groups.of(rig.go(child -> {})));
              groups.enter(g.m(), outer);
              assertSame(parent, groups.of(g));
            }));
    assertThrows(IllegalArgumentException.class, () -> groups.weigh(other, 0));
    assertThrows(IllegalArgumentException.class, () -> groups.limit(other, Double.NaN));
  }

  @Test
  void aNewSliceTakesEffect() {
    start(1);
    busy(null, 2);
    platform.pause(200 * MS);
    long before = rig.count(Counter.PREEMPTIONS);
    rig.scheduler.sliceNanos(2 * MS);
    platform.pause(200 * MS);
    assertTrue(rig.count(Counter.PREEMPTIONS) - before > 2 * before);
  }

  private final class OneHolder implements Holders {
    @Override
    public Fiber holderOf(Object lock) {
      return holder;
    }

    @Override
    public Fiber obstacleOf(Fiber waiter, List<Fiber> heldBack) {
      return heldBack.contains(holder) ? holder : null;
    }
  }
}
