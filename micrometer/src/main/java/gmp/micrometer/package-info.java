/** The metrics of the gmp agent in this JVM, for Micrometer. */
@NullMarked
package gmp.micrometer;

import org.jspecify.annotations.NullMarked;
