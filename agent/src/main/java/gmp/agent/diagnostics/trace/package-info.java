/**
 * Records {@code trace=FILE}, in the format of docs/trace-format.md. Events go into a buffer for
 * each P, and a thread that is no G writes the buffers out. Nothing here can make the program wait
 * or fail.
 */
@NullMarked
package gmp.agent.diagnostics.trace;

import org.jspecify.annotations.NullMarked;
