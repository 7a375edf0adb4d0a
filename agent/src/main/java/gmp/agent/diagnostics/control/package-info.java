/** Changes the settings of a running JVM, for the command {@code set} and the MXBean. */
@NullMarked
package gmp.agent.diagnostics.control;

import org.jspecify.annotations.NullMarked;
