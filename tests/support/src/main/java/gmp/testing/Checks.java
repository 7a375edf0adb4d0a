package gmp.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URLEncoder;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * The main class of a JVM that runs {@link Check} methods: {@code Checks SUITE [METHOD...]}. Each
 * runs on a new thread, which under the agent must be a G, and gets one line of output.
 */
public final class Checks {
  static final String PREFIX = "check ";

  enum Verdict {
    PASSED,
    FAILED,
    SKIPPED
  }

  private Checks() {}

  public static void main(String[] args) throws ClassNotFoundException, InterruptedException {
    List<String> chosen = List.of(args).subList(1, args.length);
    List<Method> checks =
        Stream.of(Class.forName(args[0]).getDeclaredMethods())
            .filter(method -> method.isAnnotationPresent(Check.class))
            .filter(method -> chosen.isEmpty() || chosen.contains(method.getName()))
            .sorted(comparing(Method::getName))
            .toList();
    for (Method check : checks) {
      run(check);
    }
    System.out.println(PREFIX + "count=" + checks.size());
    // A check may leave threads behind on purpose, deadlocked ones for instance.
    System.exit(0);
  }

  private static void run(Method check) throws InterruptedException {
    Check limits = check.getAnnotation(Check.class);
    if (Runtime.version().feature() < limits.since()) {
      report(check, Verdict.SKIPPED, "applies to JDK " + limits.since() + " and later");
      return;
    }
    if (Runtime.version().feature() > limits.until()) {
      report(check, Verdict.SKIPPED, "applies to JDK " + limits.until() + " and earlier");
      return;
    }
    if (Runtime.version().feature() == limits.except()) {
      report(check, Verdict.SKIPPED, "does not apply to JDK " + limits.except());
      return;
    }
    check.setAccessible(true);
    FutureTask<Object> result =
        new FutureTask<>(
            () -> {
              Probe.assertGoroutine();
              return check.invoke(null);
            });
    Thread thread = new Thread(result, check.getName());
    thread.start();
    try {
      result.get(limits.seconds(), SECONDS);
      thread.join();
      report(check, Verdict.PASSED, "");
    } catch (ExecutionException e) {
      Throwable failure = e.getCause() instanceof InvocationTargetException call ? call : e;
      report(check, Verdict.FAILED, describe(requireNonNullElse(failure.getCause(), failure)));
    } catch (TimeoutException e) {
      Throwable hang = new AssertionError("hung in state " + thread.getState());
      hang.setStackTrace(thread.getStackTrace());
      report(check, Verdict.FAILED, describe(hang));
    }
  }

  private static String describe(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  private static void report(Method check, Verdict verdict, String detail) {
    String oneWord = URLEncoder.encode(detail, UTF_8);
    System.out.println(PREFIX + check.getName() + " " + verdict + " " + oneWord);
  }
}
