/**
 * Makes {@code ThreadMXBean} and {@code jcmd}'s thread dumps see converted threads, which the JVM
 * does not know, and overlook the carriers, which it does. This code runs only when the program
 * uses those, and never on scheduler paths.
 */
@NullMarked
package gmp.agent.monitoring;

import org.jspecify.annotations.NullMarked;
