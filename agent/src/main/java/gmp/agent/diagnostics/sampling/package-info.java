/**
 * {@code top} and {@code profile}, which look at the threads many times a second while they run.
 */
@NullMarked
package gmp.agent.diagnostics.sampling;

import org.jspecify.annotations.NullMarked;
