package gmp.agent.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import gmp.agent.bytecode.rewrite.CheckSite;
import gmp.runtime.Scheduler;
import org.junit.jupiter.api.Test;

class AwakeSitesTest {
  private final AwakeSites awake = new AwakeSites();
  private long now = 1;

  @Test
  void aSiteStaysAwakeWhileThreadsGiveWayThere() {
    CheckSite site = site("busy");
    awake.wake(site);
    for (int review = 0; review < 10; review++) {
      site.answered = true;
      now += awake.sleepIfIdle(now);
      assertFalse(site.isDormant());
    }
  }

  @Test
  void anIdleSiteSleepsLaterEachTimeThatItIsNeededAgain() {
    CheckSite site = site("idle");
    assertEquals(2, reviewsUntilDormant(site));
    assertEquals(5, reviewsUntilDormant(site));
    assertEquals(17, reviewsUntilDormant(site));
    assertEquals(Scheduler.NEVER, awake.sleepIfIdle(now));
  }

  private int reviewsUntilDormant(CheckSite site) {
    awake.wake(site);
    int reviews = 0;
    for (; !site.isDormant(); reviews++) {
      now += awake.sleepIfIdle(now);
    }
    return reviews;
  }

  private static CheckSite site(String method) {
    return CheckSite.ALL[CheckSite.register("AwakeSitesTest", method, 0)];
  }
}
