package gmp.junit;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Runs {@code explore} in place of a test's method, and of the methods around it. */
final class ExploreExtension implements InvocationInterceptor {
  private static final int DEFAULT_SCHEDULES = 10_000;
  private static final int DEFAULT_SECONDS = 10;

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context) {
    invocation.skip();
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context) {
    invocation.skip();
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws IOException, InterruptedException {
    invocation.skip();
    Method test = method.getExecutable();
    Explore explore = AnnotationSupport.findAnnotation(test, Explore.class).orElseThrow();
    TestPlan plan = new TestPlan(test, context.getRequiredTestInstances().getAllInstances());
    new ExploreProcess(context.getRequiredTestClass()).run(options(explore), plan.arguments());
  }

  private static List<String> options(Explore explore) {
    if (!explore.replay().isEmpty()) {
      return List.of("--replay", explore.replay());
    }
    boolean unlimited = explore.schedules() == 0 && explore.seconds() == 0;
    int schedules = unlimited ? DEFAULT_SCHEDULES : explore.schedules();
    int seconds = unlimited ? DEFAULT_SECONDS : explore.seconds();
    List<String> options = new ArrayList<>(List.of("--seed", Long.toString(explore.seed())));
    if (schedules != 0) {
      options.addAll(List.of("--schedules", Integer.toString(schedules)));
    }
    if (seconds != 0) {
      options.addAll(List.of("--seconds", Integer.toString(seconds)));
    }
    return options;
  }
}
