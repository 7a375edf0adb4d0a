/** The text of {@code dump}, from one look at every thread. */
@NullMarked
package gmp.agent.diagnostics.dump;

import org.jspecify.annotations.NullMarked;
