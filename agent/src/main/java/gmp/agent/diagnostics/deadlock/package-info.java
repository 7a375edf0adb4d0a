/** The detector behind {@code checkdead=on}. Defined only in a run that asks for it. */
@NullMarked
package gmp.agent.diagnostics.deadlock;

import org.jspecify.annotations.NullMarked;
