package gmp.it.faults;

import gmp.testing.Probe;
import gmp.testing.Task;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Assertions;

/** Plays every scene over and over, beside a timed accept, until its standard input ends. */
final class Repertory {
  private static final int ACCEPT_MILLIS = 200;

  private Repertory() {}

  public static void main(String[] args) throws Exception {
    Probe.assertGoroutine();
    AtomicBoolean over = new AtomicBoolean();
    Stage.playAll();
    Task player =
        Task.start(
            () -> {
              while (!over.get()) {
                Stage.playAll();
              }
            });
    Task acceptor =
        Task.start(
            () -> {
              try (ServerSocket idle = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                idle.setSoTimeout(ACCEPT_MILLIS);
                while (!over.get()) {
                  // Being continued ends the kernel's wait early, which the program must not see.
                  long start = System.nanoTime();
                  Assertions.assertThrows(SocketTimeoutException.class, idle::accept);
                  Assertions.assertTrue(System.nanoTime() - start >= ACCEPT_MILLIS * 1_000_000L);
                }
              }
            });
    System.out.println("playing");
    System.in.readAllBytes();
    over.set(true);
    player.join();
    acceptor.join();
    Stage.playAll();
    System.out.println("afterwards=played");
  }
}
