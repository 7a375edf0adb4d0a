/** Stand-ins to compile against. The build points their users at {@code jdk.internal.misc}. */
@NullMarked
package gmp.explore.jdk.internal.misc;

import org.jspecify.annotations.NullMarked;
