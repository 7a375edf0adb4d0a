/**
 * What the applications in {@code benchmarks/apps} share: a fixed amount of work, done by clients
 * that each wait for their answer. It needs only the JDK, so that it fits any class path.
 */
@NullMarked
package gmp.bench.load;

import org.jspecify.annotations.NullMarked;
