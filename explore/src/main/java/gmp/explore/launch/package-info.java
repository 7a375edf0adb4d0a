/** The {@code explore} command, which starts that JVM and reads its result. */
@NullMarked
package gmp.explore.launch;

import org.jspecify.annotations.NullMarked;
