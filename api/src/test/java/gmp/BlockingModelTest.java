package gmp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.Test;

/**
 * Waits have no sequential model, so Lincheck explores small programs that must always end well.
 */
class BlockingModelTest {
  @Test
  void sendsArriveInOrderBeforeTheClose() {
    for (int capacity : new int[] {0, 1}) {
      explore(
          () -> {
            Chan<Integer> channel = new Chan<>(capacity);
            together(
                () -> {
                  channel.send(1);
                  channel.send(2);
                  channel.close();
                },
                () -> {
                  assertEquals(1, channel.receive());
                  assertEquals(2, channel.receive());
                  assertNull(channel.receive());
                });
          });
    }
  }

  @Test
  void crossedSelectsAgreeOnOneCase() {
    explore(
        () -> {
          Chan<Integer> a = new Chan<>();
          Chan<Integer> b = new Chan<>();
          int[] chosen = new int[2];
          together(
              () -> chosen[0] = new Select().send(a, 1, () -> {}).receive(b, v -> {}).run(),
              () -> chosen[1] = new Select().send(b, 2, () -> {}).receive(a, v -> {}).run());
          assertEquals(1, chosen[0] + chosen[1]);
        });
  }

  @Test
  void aSendThatRacesACloseIsReceivedOrRefused() {
    explore(
        () -> {
          Chan<Integer> channel = new Chan<>();
          boolean[] happened = new boolean[2];
          together(
              () -> {
                try {
                  channel.send(1);
                  happened[0] = true;
                } catch (IllegalStateException refused) {
                  assertTrue(channel.isClosed());
                }
              },
              () -> new Select().receive(channel, v -> happened[1] = v != null).run(),
              channel::close);
          assertEquals(happened[0], happened[1]);
        });
  }

  @Test
  void awaitReturnsOnlyAfterEveryDone() {
    explore(
        () -> {
          WaitGroup group = new WaitGroup();
          group.add(2);
          boolean[] finished = new boolean[2];
          Runnable waiter =
              () -> {
                group.await();
                assertTrue(finished[0] && finished[1]);
              };
          together(
              waiter,
              () -> {
                finished[0] = true;
                group.done();
                waiter.run();
              },
              () -> {
                finished[1] = true;
                group.done();
              });
        });
  }

  private static void explore(Runnable program) {
    Lincheck.runConcurrentTest(150 * LinearizabilityTest.SCALE, program);
  }

  private static void together(Runnable... parts) {
    Thread[] threads = new Thread[parts.length];
    boolean[] ended = new boolean[parts.length];
    for (int i = 0; i < parts.length; i++) {
      int part = i;
      threads[i] =
          new Thread(
              () -> {
                parts[part].run();
                ended[part] = true;
              });
      threads[i].start();
    }
    for (int i = 0; i < parts.length; i++) {
      try {
        threads[i].join();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      assertTrue(ended[i]);
    }
  }
}
