package gmp.exploring.programs;

import java.net.InetAddress;
import java.net.Socket;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Programs for tests of what the command says. */
public final class Awkward extends Scenario {
  private static final Logger ROOT = Logger.getLogger("");

  /** It fails for one draw in fifty, with a message made of all that should repeat. */
  public void chance() {
    List<Object> draws =
        List.of(
            new Random().nextLong(),
            Math.random(),
            ThreadLocalRandom.current().nextLong(),
            UUID.randomUUID(),
            new HashSet<>(List.of(new Object(), new Object(), Thread.currentThread())).toString(),
            Set.of("a", "b", "c", "d", "e").toString(),
            System.nanoTime(),
            System.currentTimeMillis());
    check(draws.toString().hashCode() % 50 != 0, "drew " + draws);
  }

  public void deposits() throws Exception {
    int[] balance = {0};
    together(() -> deposit(balance), () -> deposit(balance));
    check(balance[0] == 2, "a deposit was lost");
  }

  /** A debugger steps through these lines, and the other thread runs during the sleep. */
  private static void deposit(int[] balance) throws InterruptedException {
    int before = balance[0];
    Thread.sleep(1);
    balance[0] = before + 1;
  }

  public void hostileName() throws Exception {
    Thread thread = new Thread(() -> check(false, "</pre><script>"), "<script>\n\033[2J");
    thread.start();
    thread.join();
  }

  public void outsideServer() throws Exception {
    new Socket(InetAddress.getLoopbackAddress(), Integer.getInteger("port")).close();
  }

  /** The JDK keeps the logger, so only the first schedule finds its level unset. */
  public void stateInTheJdk() {
    check(ROOT.getLevel().equals(Level.INFO), "the level is set");
    ROOT.setLevel(Level.FINE);
  }
}
