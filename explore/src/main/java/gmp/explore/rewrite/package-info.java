/** Adds the calls of {@code gmp.explore.control} to the classes of the program and the JDK. */
@NullMarked
package gmp.explore.rewrite;

import org.jspecify.annotations.NullMarked;
