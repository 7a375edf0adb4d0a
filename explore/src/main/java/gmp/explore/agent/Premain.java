package gmp.explore.agent;

import gmp.explore.jdk.Internals;
import gmp.explore.launch.Mailbox;
import gmp.explore.rewrite.Transformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Prepares a JVM for exploring. The explorer's classes are on its boot class path. */
public final class Premain {
  /** The JDK calls these once it is rewritten, so they must be ready before. */
  private static final List<String> HOOKS =
      List.of(
          "control.G",
          "control.StepHooks",
          "control.MonitorHooks",
          "control.OutsideMonitors",
          "control.OutsideMonitors$Hold",
          "control.IdentityHooks",
          "control.ClassHooks",
          "control.ClockHooks",
          "control.ThreadHooks",
          "control.RuntimeHooks",
          "control.SocketHooks",
          "jdk.ObjectHeaders",
          "jdk.Threads");

  private Premain() {}

  /** Called by the JVM, with the folder of the {@link Mailbox}. */
  public static void premain(String folder, Instrumentation instrumentation) {
    Entry.connect(new Mailbox(Path.of(folder)));
    try {
      Set<Module> explorer = Set.of(Premain.class.getModule());
      instrumentation.redefineModule(
          Object.class.getModule(),
          explorer,
          Map.of("jdk.internal.misc", explorer, "jdk.internal.vm", explorer),
          Map.of(),
          Set.of(),
          Map.of());
      for (String hooks : HOOKS) {
        Internals.U.ensureClassInitialized(Internals.type("gmp.explore." + hooks));
      }
      // Every continuation needs this class, which starts a thread of its own as it initializes.
      Internals.U.ensureClassInitialized(Internals.type("java.lang.VirtualThread"));
      Transformer.install(
          instrumentation, Entry.class.getMethod("main", String[].class), Entry::giveUp);
    } catch (ReflectiveOperationException
        | UnmodifiableClassException
        | RuntimeException
        | LinkageError e) {
      Entry.giveUp("this JDK (" + (e.getCause() == null ? e : e.getCause()) + ")");
    }
  }
}
