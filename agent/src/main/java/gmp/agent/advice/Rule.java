package gmp.agent.advice;

import net.bytebuddy.asm.AsmVisitorWrapper.ForDeclaredMethods.MethodVisitorWrapper;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.matcher.ElementMatcher;
import org.jspecify.annotations.Nullable;

/**
 * Says which classes to change, and how. It is asked on whichever thread loads a class, so it takes
 * no lock and calls none of the program's code. Class names are written with dots.
 */
interface Rule {
  /** Asked for every class, the JDK's included, so it must itself cause no class to load. */
  boolean covers(@Nullable ClassLoader loader, String className);

  /** Whether a covered class is worth parsing for a method of this name. */
  boolean mayChange(String className, String methodName);

  /** The methods to change. It sees no generics, and knows other classes only by their names. */
  ElementMatcher<? super MethodDescription> methods();

  /** What to do to each, such as {@code Advice.to(...)}. */
  MethodVisitorWrapper change();

  /** A change of the same kind that fits any method, for the {@link Rehearsal}. */
  default MethodVisitorWrapper rehearsed() {
    return change();
  }

  /** Whether classes that are loaded already are changed too. */
  boolean changesLoadedClasses();

  /** The class could not be changed, and runs as it was. */
  void failed(String className, Throwable why);
}
