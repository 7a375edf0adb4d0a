package gmp.junit;

import static org.junit.platform.commons.support.HierarchyTraversalMode.BOTTOM_UP;
import static org.junit.platform.commons.support.HierarchyTraversalMode.TOP_DOWN;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * The calls that make up one run of a test, in JUnit's order, as arguments for {@link TestMain}.
 */
final class TestPlan {
  private final List<Object> instances;
  private final List<String> arguments = new ArrayList<>(List.of(TestMain.class.getName()));

  /** Takes the test's instances from the outermost inwards, as nested tests have several. */
  TestPlan(Method test, List<Object> instances) {
    this.instances = instances;
    int innermost = instances.size() - 1;
    for (int depth = 0; depth <= innermost; depth++) {
      addAll(depth, BeforeAll.class, true);
      Class<?> type = instances.get(depth).getClass();
      if (type.getDeclaredConstructors()[0].getParameterCount() > Math.min(depth, 1)) {
        throw cannotSupply("the constructor of " + type.getName());
      }
      add(depth, type, TestMain.CONSTRUCTOR);
      addAll(depth, BeforeAll.class, false);
    }
    for (int depth = 0; depth <= innermost; depth++) {
      addAll(depth, BeforeEach.class, false);
    }
    add(innermost, test);
    for (int depth = innermost; depth >= 0; depth--) {
      addAll(depth, AfterEach.class, false);
    }
    for (int depth = innermost; depth >= 0; depth--) {
      addAll(depth, AfterAll.class, false);
      addAll(depth, AfterAll.class, true);
    }
  }

  /** The main class, and its arguments. */
  List<String> arguments() {
    return arguments;
  }

  private void addAll(int depth, Class<? extends Annotation> annotation, boolean statics) {
    boolean before = annotation == BeforeAll.class || annotation == BeforeEach.class;
    Class<?> type = instances.get(depth).getClass();
    for (Method method :
        AnnotationSupport.findAnnotatedMethods(type, annotation, before ? TOP_DOWN : BOTTOM_UP)) {
      if (Modifier.isStatic(method.getModifiers()) == statics) {
        add(depth, method);
      }
    }
  }

  private void add(int depth, Method method) {
    if (method.getParameterCount() > 0) {
      throw cannotSupply(method.getName());
    }
    add(depth, method.getDeclaringClass(), method.getName());
  }

  private void add(int depth, Class<?> type, String method) {
    arguments.addAll(List.of(Integer.toString(depth), type.getName(), method));
  }

  private static ExtensionConfigurationException cannotSupply(String what) {
    return new ExtensionConfigurationException("@Explore cannot supply the parameters of " + what);
  }
}
