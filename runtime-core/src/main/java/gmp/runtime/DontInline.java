package gmp.runtime;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The JIT compiles the method by itself. The agent's packaging turns this into the JDK's own mark.
 *
 * <p>Compiled code is thrown away the first time that it meets a rare race. If the scheduler were
 * inlined, each such loss would take the M's whole loop or a method of the program with it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface DontInline {}
