package gmp.explore.agent;

import gmp.explore.control.Frames;
import gmp.explore.control.Host;
import gmp.explore.control.StepHooks;
import gmp.explore.control.Watchdog;
import gmp.explore.jdk.Internals;
import gmp.explore.launch.Mailbox;
import gmp.explore.launch.Result;
import gmp.explore.launch.Result.Status;
import gmp.explore.report.Words;
import gmp.explore.rewrite.MainHooks;
import gmp.explore.search.Runner;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the launcher calls in place of the program's {@code main}, and the end of this JVM. */
public final class Entry {
  private static @Nullable Mailbox mailbox;

  private Entry() {}

  static void connect(Mailbox to) {
    mailbox = to;
  }

  /** Explores the program, and halts. */
  public static void main(String[] arguments) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    Mailbox box = Objects.requireNonNull(mailbox);
    box.postStart();
    startDaemon("gmp-explore-command", Entry::followCommand);
    boolean debugged = Host.NEEDED;
    if (!debugged) {
      startDaemon("gmp-explore-watchdog", new Watchdog(Entry::stalled));
    }
    try {
      Runner runner = new Runner(new ProgramMain(MainHooks.program(), arguments), out, err);
      finish(new Exploration(box.request(), runner, out, err, debugged).run());
    } catch (IOException e) {
      finish(Result.of(Status.UNCONTROLLED, "--html cannot write the page (" + e + ")"));
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      StackTraceElement[] stack = cause.getStackTrace();
      giveUp("this program (" + cause + (stack.length == 0 ? "" : " at " + stack[0]) + ")");
    }
  }

  private static void startDaemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Standard input closes when the command ends, however that happens. */
  private static void followCommand() {
    try {
      int unused = new FileInputStream(FileDescriptor.in).read();
    } catch (IOException e) {
      // The command is gone either way.
    }
    halt();
  }

  private static void stalled(StackTraceElement[] stack) {
    String how = "a call of the JDK";
    if (stack.length > 0 && stack[0].isNativeMethod() && !Frames.isExplorer(stack[0])) {
      how = "the native code of " + stack[0].getClassName() + "." + stack[0].getMethodName();
    }
    String place = Words.place(stack);
    String at = place.isEmpty() ? "" : ", at " + place;
    giveUp(how + ", where a thread has stayed for " + Watchdog.SECONDS + " s" + at);
  }

  /** Ends this JVM because it cannot control {@code what}. */
  static void giveUp(String what) {
    finish(Result.of(Status.UNCONTROLLED, "cannot control " + what));
  }

  private static void finish(Result result) {
    StepHooks.seal();
    Objects.requireNonNull(mailbox).postResult(result);
    halt();
  }

  /** It goes round {@code Runtime.halt}, which would only end a schedule. */
  private static void halt() {
    Internals.call(Internals.method(Internals.type("java.lang.Shutdown"), "halt0", int.class), 0);
  }
}
