package gmp.explore.report;

import gmp.explore.control.Frames;
import gmp.explore.control.G;
import gmp.explore.control.Site;
import gmp.explore.control.Wait;
import gmp.explore.jdk.Threads;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Says in words what threads are doing. */
public final class Words {
  private static final List<String> ASSERTIONS =
      List.of("org.junit.", "org.assertj.", "org.hamcrest.", "org.testng.", "kotlin.test.");

  private Words() {}

  /** The thread's name, or a number if it has none. */
  public static String name(G g) {
    String name = g.thread.getName();
    String kind = Threads.isVirtual(g.thread) ? "virtual-" : "thread-";
    return name.isEmpty() ? kind + g.id : oneLine(name);
  }

  /** Keeps text from the program on one line, and from acting on a terminal. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      line.append(Character.isISOControl(c) ? ' ' : c);
    }
    return line.toString();
  }

  /** Such as "1 switch" or "1,200 switches". */
  public static String count(long number, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
  }

  static String seconds(long nanos) {
    BigDecimal seconds = BigDecimal.valueOf(nanos, 9).setScale(3, RoundingMode.DOWN);
    return seconds.stripTrailingZeros().toPlainString() + " s";
  }

  /** The innermost line of the program that is not an assertion library's, or "". */
  public static String place(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (Frames.isProgram(frame)
          && ASSERTIONS.stream().noneMatch(frame.getClassName()::startsWith)) {
        return frame(frame);
      }
    }
    return "";
  }

  static String frame(StackTraceElement frame) {
    String method =
        frame.getMethodName().replace("gmp$clinit", "<clinit>").replace("gmp$init", "<init>");
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() < 0 ? "" : ":" + frame.getLineNumber();
    return oneLine(frame.getClassName() + "." + method + "(" + file + line + ")");
  }

  /** What a G that has been switched out is about to do, or waits for. */
  static String operation(G g, StackTraceElement[] stack) {
    String call = callOfJdk(stack);
    String in = call.isEmpty() ? "" : " in " + call;
    Wait wait = g.waitsFor();
    if (wait == null) {
      return step(g, in);
    }
    Thread blocker = g.blocker();
    String held = blocker == null ? "" : ", held by " + holder(g, blocker);
    return switch (wait) {
      case MONITOR -> "waits for the monitor of " + type(g.target()) + in + held;
      case NOTIFICATION -> "waits in " + (call.isEmpty() ? "Object.wait" : call);
      case PARK -> "waits" + in + held;
      case SLEEP -> "sleeps";
      case SOCKET -> "waits for a socket" + in;
      case INITIALIZER -> "waits for another thread to initialize " + type(g.target());
    };
  }

  private static String holder(G g, Thread blocker) {
    G holder = g.schedule().find(blocker);
    return holder == null ? oneLine(blocker.getName()) : name(holder);
  }

  private static String step(G g, String in) {
    Site site = g.site();
    if (site.inJdk) {
      return "is preempted" + in;
    }
    String member = site.owner.isEmpty() ? site.name : simple(site.owner) + "." + site.name;
    return switch (site.op) {
      case READ, VOLATILE_READ, ELEMENT_READ -> "is preempted before it reads " + member;
      case WRITE -> "is preempted before it " + (isCall(site) ? "calls " : "writes ") + member;
      case CALL -> "is preempted before it calls " + member;
      case CLOCK -> "is preempted before it reads the clock";
      case LOCK -> "is preempted before it enters a monitor";
      case COMPUTE -> "is preempted in a loop";
      case YIELD -> "yields";
      case WAKE, WAIT ->
          switch (site.name) {
            case "end" -> "is preempted as it ends";
            case "started" -> "is preempted after it starts a thread" + in;
            case "initialize" -> "is preempted as it begins to initialize " + type(g.target());
            default -> "is preempted" + in;
          };
    };
  }

  private static boolean isCall(Site site) {
    return site.owner.startsWith("java/") || site.owner.startsWith("sun/");
  }

  /** The method of the JDK that the program has called, or the outermost one if there is none. */
  private static String callOfJdk(StackTraceElement[] stack) {
    String call = "";
    for (StackTraceElement frame : stack) {
      if (Frames.isProgram(frame)) {
        break;
      }
      boolean isPlumbing = frame.getMethodName().startsWith("run");
      if (!Frames.isExplorer(frame) && !(isPlumbing && !call.isEmpty())) {
        call = simple(frame.getClassName()) + "." + frame.getMethodName();
      }
    }
    return call;
  }

  private static String type(@Nullable Object object) {
    if (object instanceof Class<?> type) {
      return "class " + simple(type.getName());
    }
    return object == null
        ? "an object"
        : simple(object.getClass().getName())
            + "@"
            + Integer.toHexString(System.identityHashCode(object));
  }

  private static String simple(String name) {
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('/')) + 1);
  }
}
