/**
 * Demo programs. Each is an ordinary Java 17 program that ends by itself within seconds, however
 * its threads are scheduled, and prints what it observed. {@code examples/run} shows them side by
 * side with and without the agent.
 */
@NullMarked
package gmp.examples;

import org.jspecify.annotations.NullMarked;
