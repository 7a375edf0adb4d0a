/** Stand-ins to compile against. The build points their users at {@code jdk.internal.vm}. */
@NullMarked
package gmp.explore.jdk.internal.vm;

import org.jspecify.annotations.NullMarked;
