/**
 * Records traces, in the format of docs/trace-format.md. {@code Tracer} puts the scheduler's events
 * in a buffer for each P. The thread of the one {@code Session} adds samples, and passes the
 * buffers on in rounds: to the file of {@code trace=}, the flight recorder, and each {@code record}
 * command. Nothing here can make the program wait or fail.
 */
@NullMarked
package gmp.agent.diagnostics.trace;

import org.jspecify.annotations.NullMarked;
