/**
 * Makes {@code ThreadMXBean} and {@code jcmd}'s thread dumps see converted threads, which the JVM
 * does not know, and overlook the carriers, which it does. This code runs only when the program
 * uses those. From then on, an index hears of each thread's start, and the meters of the threads
 * that were asked about hear of their switches.
 */
@NullMarked
package gmp.agent.engine.continuations.management;

import org.jspecify.annotations.NullMarked;
