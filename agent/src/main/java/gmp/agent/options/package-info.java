/**
 * The agent's options: the text after {@code -javaagent:gmp.jar=}, the variable {@code GMP_OPTIONS}
 * and the config file. This package is defined and run before any other, and uses none.
 *
 * <p>{@code Option} is the table that drives parsing, help and suggestions. {@link
 * gmp.agent.options.Options#parse} checks everything up front, so that a mistake stops the JVM
 * before the program starts and no accessor can fail later.
 */
@NullMarked
package gmp.agent.options;

import org.jspecify.annotations.NullMarked;
