/**
 * The only part of the agent that the application's class loader runs. It defines the rest in the
 * boot loader, where patched JDK classes can reach it and where it needs no verifying.
 *
 * <p>Appending the jar to the boot class path would do the same, but the JVM then prints a warning
 * and stops sharing class data.
 *
 * <p>{@code Premain}, {@code Command} and {@code Host} are compiled for Java 8, and load no other
 * class of the jar until they know that the JVM can run it.
 */
@NullMarked
package gmp.agent.launch;

import org.jspecify.annotations.NullMarked;
