package gmp.agent.advice;

import static net.bytebuddy.matcher.ElementMatchers.isConstructor;
import static net.bytebuddy.matcher.ElementMatchers.not;

import net.bytebuddy.asm.AsmVisitorWrapper.ForDeclaredMethods;
import net.bytebuddy.asm.AsmVisitorWrapper.ForDeclaredMethods.MethodVisitorWrapper;
import net.bytebuddy.dynamic.ClassFileLocator;

/**
 * Runs Byte Buddy once on a sample, and drops the result. A JDK class that first loads inside a
 * transformer misses gmp's patches, and may be the very class that is being transformed.
 */
final class Rehearsal {
  private Rehearsal() {}

  static void run(MethodVisitorWrapper change) {
    byte[] unused =
        ClassEditor.apply(
            new ForDeclaredMethods().invokable(not(isConstructor()), change),
            Sample.class.getName(),
            ClassFileLocator.ForClassLoader.read(Sample.class));
  }

  /** Has an initializer, an annotation, arrays, a loop and a handler. It is never run. */
  static final class Sample {
    static final long[] TOTALS = new long[1];

    @Deprecated
    long sum(String[] numbers, int radix) {
      for (String number : numbers) {
        try {
          TOTALS[0] += Long.parseLong(number, radix);
        } catch (NumberFormatException e) {
          return -1;
        }
      }
      return TOTALS[0];
    }
  }
}
