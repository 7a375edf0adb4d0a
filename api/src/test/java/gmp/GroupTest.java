package gmp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** {@link Group} without the agent. */
class GroupTest {
  @Test
  void tasksRunAndNest() throws Exception {
    Group outer = Group.named("outer");
    Group inner = Group.named("inner");
    outer.run(
        () -> {
          inner.run(() -> assertSame(inner, Group.current()));
          assertSame(outer, Group.current());
        });
    assertThrows(
        IOException.class,
        () ->
            outer.call(
                () -> {
                  throw new IOException();
                }));
    assertSame(inner, inner.call(Group::current));
    assertSame(Group.named("default"), Group.current());
  }

  @Test
  void settingsAreRememberedAndChecked() {
    Group group = Group.named("Tuned").weight(300).limit(0.5).idle(true);
    assertSame(group, Group.named("tuned"));
    assertThrows(IllegalArgumentException.class, () -> group.weight(10_001));
    assertThrows(IllegalArgumentException.class, () -> group.limit(0));
    assertThrows(IllegalArgumentException.class, () -> Group.named(" "));
    assertEquals(300, group.weight());
    assertEquals(0.5, group.limit());
    assertTrue(group.idle());
    assertEquals(Duration.ZERO, group.usage().cpu());
  }
}
