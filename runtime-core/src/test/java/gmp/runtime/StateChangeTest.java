package gmp.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every change of state is checked, whether or not assertions are enabled. */
class StateChangeTest {
  private static final List<Integer> G_STATES =
      List.of(
          GState.IDLE,
          GState.DEAD,
          GState.RUNNABLE,
          GState.RUNNING,
          GState.SYSCALL,
          GState.WAITING);

  private final P p = new P(0, new GlobalRunQueue(), new PMask());

  private static G gIn(int state) {
    G g = new G();
    for (int next : G_STATES.subList(1, 4)) {
      if (g.state() != state) {
        g.transition(g.state(), next);
      }
    }
    if (g.state() != state) {
      g.transition(GState.RUNNING, state);
    }
    return g;
  }

  private static boolean succeeds(Runnable change) {
    try {
      change.run();
      return true;
    } catch (BrokenInvariant refused) {
      return false;
    }
  }

  @Test
  void aGMovesOnlyAlongGosEdges() {
    Set<String> allowed = new HashSet<>();
    for (int from : G_STATES) {
      for (int to : G_STATES) {
        G g = gIn(from);
        boolean moved = succeeds(() -> g.transition(from, to));
        assertEquals(moved ? to : from, g.state());
        if (moved) {
          allowed.add(GState.name(from) + ">" + GState.name(to));
        }
      }
    }
    String edges =
        "idle>dead dead>runnable runnable>running running>runnable running>waiting"
            + " running>syscall running>dead syscall>running waiting>runnable";
    assertEquals(Set.of(edges.split(" ", -1)), allowed);
  }

  @Test
  void aChangeFromTheWrongStateSaysWhatItFound() {
    G g = gIn(GState.SYSCALL);
    Error error =
        assertThrows(BrokenInvariant.class, () -> g.transition(GState.RUNNABLE, GState.RUNNING));
    assertEquals("G0: runnable -> running, found syscall", error.getMessage());
  }

  @ParameterizedTest
  @EnumSource(WaitReason.class)
  void aWaitIsClaimedOnceAndForItsOwnReason(WaitReason reason) {
    G g = gIn(GState.RUNNING);
    g.transition(GState.RUNNING, reason.status());
    assertEquals(reason, g.waitReason());
    for (WaitReason other : WaitReason.values()) {
      assertEquals(other == reason, g.claim(other.status()));
    }
    assertFalse(g.claim(reason.status()));
    assertNull(g.waitReason());
  }

  @Test
  void aPMovesOnlyAlongGosEdges() {
    Set<List<Integer>> allowed = new HashSet<>();
    List<Integer> states = List.of(P.IDLE, P.RUNNING, P.STOPPED, P.DEAD);
    for (int from : states) {
      for (int to : states) {
        p.status = from;
        if (succeeds(() -> p.transition(from, to))) {
          allowed.add(List.of(from, to));
        }
      }
    }
    assertEquals(
        Set.of(
            List.of(P.IDLE, P.RUNNING),
            List.of(P.RUNNING, P.IDLE),
            List.of(P.IDLE, P.STOPPED),
            List.of(P.STOPPED, P.IDLE),
            List.of(P.STOPPED, P.DEAD)),
        allowed);
  }

  @Test
  void aPHasOneOwner() {
    p.transition(P.STOPPED, P.IDLE);
    M owner = new M(0);
    owner.acquireP(p);
    assertThrows(BrokenInvariant.class, () -> new M(1).acquireP(p));
    assertFalse(owner.revoke(p));
    owner.lendP();
    assertThrows(BrokenInvariant.class, owner::releaseP);
    assertFalse(owner.revoke(new P(1, new GlobalRunQueue(), new PMask())));
    assertTrue(owner.revoke(p));
    owner.reclaimP();
    assertThrows(BrokenInvariant.class, owner::heldP);
  }

  @Test
  void aBrokenInvariantHaltsWithTheSchedulersState() {
    Rig rig = new Rig(new RealTimePlatform(), new Config(2, Rig.HOUR, false, 10));
    rig.go(g -> g.g().transition(GState.RUNNING, GState.RUNNABLE));
    String report =
        assertThrows(AssertionError.class, () -> rig.await("it halts", () -> false)).getMessage();
    rig.platform.close();
    assertTrue(report.contains("running -> dead, found runnable"), report);
    assertTrue(report.contains("P1: status="), report);
  }
}
