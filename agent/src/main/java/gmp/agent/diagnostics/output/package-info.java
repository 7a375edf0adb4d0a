/** The files that options ask for. Defined only in a run that writes one. */
@NullMarked
package gmp.agent.diagnostics.output;

import org.jspecify.annotations.NullMarked;
