/** The entry points of the JVM that explores a program. */
@NullMarked
package gmp.explore.agent;

import org.jspecify.annotations.NullMarked;
