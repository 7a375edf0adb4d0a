/**
 * What a program sees when the heap, OS threads or descriptors run out, or its process is stopped.
 *
 * <p>A {@link gmp.it.faults.Scene} is a few threads that work together and, once started, need
 * nothing that a {@link gmp.it.faults.Shortage} takes away. {@link gmp.it.faults.Stage} plays
 * scenes during a shortage. Each test also runs with no agent, which shows that it is fair.
 */
@NullMarked
package gmp.it.faults;

import org.jspecify.annotations.NullMarked;
