/**
 * Compile-time stand-ins for {@code jdk.internal.misc}, which {@code --release 17} hides. They do
 * not ship: packaging turns each reference into one to the JDK's own type.
 */
@NullMarked
package gmp.agent.jdk.internal.misc;

import org.jspecify.annotations.NullMarked;
