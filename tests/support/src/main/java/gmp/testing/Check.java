package gmp.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a static method without parameters as a test for {@link Fork#checks} to run. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Check {
  /** The oldest JDK that the check applies to. On an older one it is reported as skipped. */
  int since() default 17;

  /** The same, for the newest. */
  int until() default Integer.MAX_VALUE;

  /** The same, for one JDK in between. */
  int except() default 0;

  /** How long the check may take before it counts as hung. */
  int seconds() default 20;
}
