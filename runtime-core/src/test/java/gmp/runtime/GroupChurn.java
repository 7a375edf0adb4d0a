package gmp.runtime;

import java.util.List;
import java.util.Random;

/**
 * Turns groups on under a running {@link RandomProgram}, and keeps changing their settings, their
 * members, the slice and who is said to be in whose way. The program must finish all the same.
 */
final class GroupChurn implements Holders {
  private static final int CHANGES = 60;

  private final Scheduler scheduler;
  private final Groups groups;
  private final SimulatedPlatform platform;
  private final Random random;

  GroupChurn(Rig rig, SimulatedPlatform platform) {
    this.scheduler = rig.scheduler;
    this.groups = scheduler.groups();
    this.platform = platform;
    this.random = platform.random;
  }

  void run() {
    platform.pause(platform.anyTime(0, 22));
    groups.inversions().findWith(this);
    groups.follow(fiber -> random.nextInt(3) == 0 ? null : groups.find(anyName()));
    for (int i = 0; i < CHANGES; i++) {
      change(groups.named(anyName()));
      platform.pause(platform.anyTime(8, 23));
    }
  }

  private String anyName() {
    return List.of(Groups.DEFAULT, "a", "b", "c").get(random.nextInt(4));
  }

  private void change(Group group) {
    switch (random.nextInt(6)) {
      case 0 -> groups.weigh(group, 1 + random.nextInt(1 << random.nextInt(14)));
      case 1 -> groups.idle(group, random.nextBoolean());
      case 2 -> groups.limit(group, scheduler.procs() * (0.2 + random.nextDouble()));
      case 3 -> groups.limit(group, Group.NO_LIMIT);
      case 4 -> scheduler.sliceNanos((1 + random.nextInt(10)) * Rig.MS);
      default -> groups.follow(fiber -> random.nextBoolean() ? group : groups.find(anyName()));
    }
  }

  @Override
  public Fiber holderOf(Object lock) {
    return null;
  }

  @Override
  public Fiber obstacleOf(Fiber waiter, List<Fiber> heldBack) {
    return heldBack.get(random.nextInt(heldBack.size()));
  }
}
