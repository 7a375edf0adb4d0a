package gmp.agent.diagnostics.sight;

import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.engine.ThreadLists;
import gmp.agent.jdk.Accessor;
import gmp.agent.jdk.Internals;
import gmp.agent.jdk.Release;
import gmp.agent.jdk.ThreadFields;
import gmp.runtime.Fiber;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The threads that are alive: the Gs, and those that gmp leaves alone. */
public record Census(List<Fiber> fibers, List<Thread> others) {
  /** {@code jdk.internal.vm.ThreadContainers}. */
  public interface Root {
    Object root();
  }

  /** {@code jdk.internal.vm.ThreadContainer}. */
  public interface Container {
    Stream<Thread> threads(Object container);

    Stream<Object> children(Object container);
  }

  /** Leaves out the JDK's service threads, unless they are held up at a monitor. */
  public static Census take() {
    List<Thread> others = new ArrayList<>();
    for (Thread thread : OsThreads.isAvailable() ? OsThreads.all() : new Thread[0]) {
      if (!ThreadLists.isHidden(thread) && Installed.fiberOf(thread) == null && matters(thread)) {
        others.add(thread);
      }
    }
    Engine engine = Installed.engine();
    if (Release.FEATURE >= 21 && (engine.adoptsThreads() || !engine.options().virtual())) {
      Containers.addVirtual(Containers.ROOT, others);
    }
    return new Census(Installed.scheduler().fibers(), others);
  }

  private static boolean matters(Thread thread) {
    ThreadGroup group = thread.getThreadGroup();
    boolean serves =
        group == null
            || group.getParent() == null
            || group.getName().equals("InnocuousThreadGroup")
            || thread.getName().equals("DestroyJavaVM")
            || thread.getClass().getName().equals("jdk.internal.misc.CarrierThread");
    return !serves || ThreadFields.state(thread) == Thread.State.BLOCKED;
  }

  /** All of them. */
  public List<Thread> threads() {
    List<Thread> all = new ArrayList<>(fibers.size() + others.size());
    for (Fiber fiber : fibers) {
      all.add(fiber.thread());
    }
    all.addAll(others);
    return all;
  }

  /** {@code Thread.isVirtual}, on any JDK. */
  public static boolean isVirtual(Thread thread) {
    return thread.getClass().getName().equals("java.lang.VirtualThread");
  }

  /** The virtual threads that the JDK runs. */
  private static final class Containers {
    static final Object ROOT =
        Accessor.bind(Root.class, Internals.type("jdk.internal.vm.ThreadContainers")).root();
    static final Container CALL =
        Accessor.bind(Container.class, Internals.type("jdk.internal.vm.ThreadContainer"));

    static void addVirtual(Object container, List<Thread> found) {
      CALL.threads(container)
          .filter(thread -> isVirtual(thread) && Installed.fiberOf(thread) == null)
          .forEach(found::add);
      CALL.children(container).forEach(child -> addVirtual(child, found));
    }
  }
}
