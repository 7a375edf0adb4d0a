/** The scheduler. */
@NullMarked
package gmp.runtime;

import org.jspecify.annotations.NullMarked;
