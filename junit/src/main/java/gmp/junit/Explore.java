package gmp.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a test that runs under many schedules, in virtual time, and fails if any of them does. It
 * takes the place of {@code @Test}.
 *
 * <p>The test's JVM must be JDK 25 or later, with {@code -javaagent:gmp.jar=enabled=off}. The
 * schedules run in another JVM. Each has fresh static state and a new instance of the test's class,
 * and runs its {@code @BeforeAll}, {@code @BeforeEach}, {@code @AfterEach} and {@code @AfterAll}
 * methods. No other extension runs there, so none of these methods can have parameters.
 *
 * <p>The search stops at whichever limit it reaches first. With neither, that is 10,000 schedules
 * or 10 seconds.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Test
@ExtendWith(ExploreExtension.class)
public @interface Explore {
  /** The most schedules to run, or 0 for no such limit. */
  int schedules() default 0;

  /** The most seconds to search for, or 0 for no such limit. */
  int seconds() default 0;

  /** The seed from which the schedules are drawn. */
  long seed() default 0;

  /** The token of a failure, to run that one schedule and no search. */
  String replay() default "";
}
