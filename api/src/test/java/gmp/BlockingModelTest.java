package gmp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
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
    explore(() -> sendTwiceAndClose(new Chan<>()));
    explore(() -> sendTwiceAndClose(new Chan<>(1)));
  }

  private static void sendTwiceAndClose(Chan<Integer> channel) {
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
              () -> happened[0] = sendUnlessClosed(channel, 1) != 0,
              () -> new Select().receive(channel, v -> happened[1] = v != null).run(),
              channel::close);
          assertEquals(happened[0], happened[1]);
        });
  }

  @Test
  void ofTwoSendersOneIsReceivedAndTheOtherRefused() {
    explore(
        () -> {
          Chan<Integer> channel = new Chan<>();
          int[] sent = new int[2];
          int[] received = new int[1];
          together(
              () -> sent[0] = sendUnlessClosed(channel, 1),
              () -> sent[1] = sendUnlessClosed(channel, 2),
              () -> {
                received[0] = channel.receive();
                channel.close();
              });
          assertEquals(received[0], sent[0] + sent[1]);
          assertEquals(0, sent[0] * sent[1]);
        });
  }

  @Test
  void twoReceiversGetAValueEach() {
    explore(
        () -> {
          Chan<Integer> channel = new Chan<>();
          int[] received = new int[2];
          together(
              () -> received[0] = channel.receive(),
              () -> received[1] = channel.receive(),
              () -> {
                channel.send(1);
                channel.send(2);
              });
          assertEquals(3, received[0] + received[1]);
        });
  }

  @Test
  void aValueReachesItsOwnCaseOnceOrIsRefused() {
    explore(
        () -> {
          Chan<Integer> a = new Chan<>();
          Chan<Integer> b = new Chan<>();
          int[] sent = new int[2];
          int[] received = new int[2];
          Select select =
              new Select().receive(a, v -> received[0] = v).receive(b, v -> received[1] = v);
          together(
              () -> sent[0] = sendUnlessClosed(a, 1),
              () -> sent[1] = sendUnlessClosed(b, 1),
              () -> {
                select.run();
                a.close();
                b.close();
              });
          assertArrayEquals(sent, received);
          assertEquals(1, sent[0] + sent[1]);
        });
  }

  @Test
  void aSelectGetsNothingAfterAClose() {
    explore(
        () -> {
          Chan<Integer> channel = new Chan<>();
          Select select = new Select().receive(channel, v -> assertNull(v));
          together(
              () -> assertEquals(0, sendUnlessClosed(channel, 1)),
              () -> {
                channel.close();
                select.run();
              });
        });
  }

  private static int sendUnlessClosed(Chan<Integer> channel, int value) {
    try {
      channel.send(value);
      return value;
    } catch (IllegalStateException refused) {
      assertTrue(channel.isClosed());
      return 0;
    }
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
