/**
 * Instrumentation that an option turns on, written with Byte Buddy.
 *
 * <p>To add some, write a {@link gmp.agent.bytecode.buddy.Feature} that hands a {@link
 * gmp.agent.advice.Rule} to {@link gmp.agent.advice.Weaver#install}, and pass its name to {@link
 * gmp.agent.bytecode.buddy.Features#install}. {@link gmp.agent.advice.TimedInitializers} is the
 * smallest.
 *
 * <p>This package has a class loader of its own, so the rest of the agent cannot refer to it.
 * Advice is copied into the program's classes, and may call only the JDK and {@code GmpBridge}.
 */
@NullMarked
package gmp.agent.advice;

import org.jspecify.annotations.NullMarked;
