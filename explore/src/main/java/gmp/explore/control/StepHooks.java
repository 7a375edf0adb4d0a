package gmp.explore.control;

import org.jspecify.annotations.Nullable;

/** The steps that rewritten code takes before it uses memory or calls the JDK. */
public final class StepHooks {
  private static final Location ELEMENTS = new Location();

  private static final Site LOOP = Site.of(Op.COMPUTE, "loop");

  /** A loop that takes no step in this many rounds is given one. */
  private static final int ROUNDS = 32;

  private static final int QUIET_ROUNDS = 10_000;

  private StepHooks() {}

  /** The program is about to read or write a field of {@code object}. */
  public static void field(@Nullable Object object, int number) {
    G g = G.unsealed();
    if (g != null && object != null) {
      Site site = Site.get(number);
      access(g, site, ProgramClass.fieldOf(site, object.getClass()), object);
    }
  }

  /** The program is about to read or write a static field, which it names by {@code owner}. */
  public static void staticField(Class<?> owner, int number) {
    Site site = Site.get(number);
    ProgramClass.Field field = ProgramClass.fieldOf(site, owner);
    field.declarer().initialize();
    G g = G.unsealed();
    if (g != null) {
      access(g, site, field, field);
    }
  }

  private static void access(G g, Site site, ProgramClass.Field field, Object object) {
    Location location = field.location();
    if (location != null) {
      location.use(g, object, site);
      g.schedule.step(g, site, object, site.shared || field.isVolatile());
    }
  }

  /** The program is about to use an element of {@code array}, or a {@code StringBuilder}. */
  public static void element(@Nullable Object array, int number) {
    G g = G.unsealed();
    if (g != null && array != null) {
      Site site = Site.get(number);
      ELEMENTS.use(g, array, site);
      g.schedule.step(g, site, array, site.shared);
    }
  }

  /** The program is about to call a collection, a thread or an atomic operation. */
  public static void call(@Nullable Object receiver, int number) {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.step(g, Site.get(number), receiver, true);
      g.receiver = receiver;
      g.quiet = false;
    }
  }

  /** The program is about to call {@code java.util.concurrent}. */
  public static void callConcurrent(@Nullable Object receiver, int number) {
    call(receiver, number);
    G g = G.unsealed();
    if (g != null) {
      g.justCalled = true;
    }
  }

  /** The program is about to call the JDK for something that other threads can see, such as I/O. */
  public static void callShared(@Nullable Object receiver, int number) {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.sockets.wakeReady();
      g.schedule.step(g, Site.get(number), receiver, true);
      g.receiver = receiver;
      g.quiet = true;
    }
  }

  /** The program is about to call any other part of the JDK. */
  public static void callQuietly(int number) {
    G g = G.unsealed();
    if (g != null) {
      g.schedule.step(g, Site.get(number), null, false);
      g.quiet = true;
    }
  }

  /** One of the last two kinds of call has returned. */
  public static void returned() {
    G g = G.unsealed();
    if (g != null) {
      g.quiet = false;
      g.schedule.sockets.wakeReady();
    }
  }

  /** One of the JDK's classes for threads is about to synchronize. */
  public static void inJdk(@Nullable Object self, int number) {
    G g = G.unsealed();
    if (g != null && !g.quiet) {
      g.schedule.step(g, Site.get(number), self, !g.justCalled);
    }
  }

  /** A collection is about to change, which is a step only if the program has called that one. */
  public static void inReceiver(Object self, int number) {
    G g = G.running;
    if (g != null && g.receiver == self && G.unsealed() == g) {
      g.schedule.step(g, Site.get(number), self, !g.justCalled);
    }
  }

  /** A set is about to use its map, whose changes are steps if the set's would be. */
  public static void delegates(Object map, Object set) {
    G g = G.running;
    if (g != null && g.receiver == set && G.unsealed() == g) {
      g.receiver = map;
    }
  }

  /** The program is about to call the JDK for a wait or the time, which is never quiet. */
  public static void callLoudly() {
    G g = G.unsealed();
    if (g != null) {
      g.quiet = false;
    }
  }

  /** A loop of the program's is about to go round. */
  public static void loop() {
    G g = G.unsealed();
    if (g != null) {
      loop(g, ROUNDS);
    }
  }

  /** A pool's worker can spin on plain fields, for a G that has been switched out. */
  public static void loopInJdk() {
    G g = G.unsealed();
    if (g != null) {
      loop(g, g.quiet ? QUIET_ROUNDS : ROUNDS);
    }
  }

  private static void loop(G g, int rounds) {
    if (g.roundsStep != g.steps) {
      g.roundsStep = g.steps;
      g.rounds = 0;
    } else if (++g.rounds >= rounds) {
      g.schedule.step(g, LOOP, null, false);
    }
  }

  /** Begins work that the JVM does only once, and that must therefore take no steps. */
  public static void seal() {
    G g = G.self();
    if (g != null) {
      g.seals++;
      g.schedule.sealings++;
    }
  }

  public static void unseal() {
    G g = G.self();
    if (g != null) {
      g.seals--;
    }
  }
}
